namespace LvCluster.Server.Demo;

/// <summary>Made-up quotes that move: a wandering spot and a mean-reverting level of vol under Gatheral and Jacquier's SSVI surface.</summary>
internal sealed class SyntheticMarket(string name, int seed)
{
    private const double Rate = 0.03;
    private const double Noise = 2e-4;

    private static readonly double[] Expiries = [7 / 365.0, 30 / 365.0, 61 / 365.0, 0.25, 0.5, 0.75, 1, 1.5, 2];

    private readonly Random random = new(seed);
    private readonly double listedAt = 40 + 37 * (seed % 11);
    private readonly double usualVol = 0.14 + 0.035 * (seed % 7);
    private readonly double correlation = -0.7 + 0.11 * (seed % 5);
    private double logSpotMove;
    private double logVolMove;

    public string Name => name;

    public QuoteSet Tick()
    {
        var shock = Normal();
        logSpotMove = 0.99 * logSpotMove + 0.0015 * shock;
        logVolMove = 0.98 * logVolMove + 0.006 * (correlation * shock + 0.7 * Normal());
        var spot = listedAt * Math.Exp(logSpotMove);
        return new() { Underlying = new() { Name = name, Spot = spot }, Smiles = [.. Expiries.Select(expiry => SmileAt(expiry, spot * Math.Exp(Rate * expiry)))] };
    }

    private Smile SmileAt(double expiry, double forward)
    {
        var strikes = Enumerable.Range(-8, 14).Select(step => Math.Round(listedAt * Math.Exp(0.3 * step * usualVol * Math.Sqrt(expiry)), 2));
        var quotes = strikes.Select(strike =>
        {
            var vol = Vol(expiry, Math.Log(strike / forward)) + Noise * Normal();
            return new Quote { Strike = strike, ImpliedVol = vol, BidVol = 0.99 * vol, AskVol = 1.01 * vol };
        });
        return new() { Expiry = expiry, Forward = forward, Discount = Math.Exp(-Rate * expiry), Quotes = [.. quotes] };
    }

    private double Vol(double expiry, double logStrike)
    {
        var variance = Math.Pow(usualVol * Math.Exp(logVolMove / (1 + expiry)), 2) * expiry;
        var skew = 0.8 * logStrike / Math.Sqrt(variance * (1 + variance));
        return Math.Sqrt(variance / 2 * (1 + correlation * skew + Math.Sqrt(Math.Pow(skew + correlation, 2) + 1 - correlation * correlation)) / expiry);
    }

    private double Normal() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
}
