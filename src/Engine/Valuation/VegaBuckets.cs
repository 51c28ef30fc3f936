using LvCluster.Surfaces;
using LvCluster.Valuation.FiniteDifferences;

namespace LvCluster.Valuation;

/// <summary>The derivative of each contract's value in one quote's implied volatility (per 1.00 of volatility).</summary>
internal sealed record VegaBucket(Smile Smile, Quote Quote, double[] Vegas);

/// <summary>Finds what each quote is worth to some contracts: it moves the quote both ways, fits again from a warm start, and revalues.</summary>
internal static class VegaBuckets
{
    /// <summary>Far above the optimizer's tolerance, and too small to make an arbitrage among clean quotes.</summary>
    private const double VolBump = 1e-4;

    /// <summary>The grids' error cancels between the two fits, so they can be coarser than those for a value.</summary>
    private const int Refinement = ContractPricer.Refinement / 2;

    /// <summary>A bucket for each quote, in order.</summary>
    /// <exception cref="InputException">A contract cannot be valued, or the quotes cannot be fitted.</exception>
    public static VegaBucket[] Of(IReadOnlyList<Contract> contracts, LocalVolSurface surface, QuoteSet quotes, CancellationToken cancellation = default)
    {
        var pricer = new SurfacePricer(surface);
        var valuers = contracts.Select(contract => Valuer(contract, pricer)).ToArray();
        var start = Calibrator.Calibrate(quotes, surface.Settings, surface, cancellation);
        var places = quotes.Smiles.SelectMany((smile, expiry) => smile.Quotes.Select((_, strike) => (Expiry: expiry, Strike: strike))).ToArray();
        return InParallel.Map(places, place => Bucket(place.Expiry, place.Strike), cancellation);

        VegaBucket Bucket(int expiry, int strike)
        {
            var smile = quotes.Smiles[expiry];
            var bump = Math.Min(VolBump, smile.Quotes[strike].ImpliedVol / 2);
            var (up, down) = (Refit(bump), Refit(-bump));
            var sameSlices = up.Variances.Zip(down.Variances).TakeWhile(pair => AreEqual(pair.First, pair.Second)).Count();
            var vegas = contracts.Zip(
                valuers,
                (contract, value) => up.Curve.SliceAt(contract.Expiry) < sameSlices ? 0 : (value(up) - value(down)) / (2 * bump));
            return new(smile, smile.Quotes[strike], [.. vegas]);

            SurfacePricer Refit(double change) => new(Calibrator.Calibrate(Bumped(quotes, expiry, strike, change), surface.Settings, start, cancellation));
        }
    }

    /// <summary>A contract's value on any surface that has these expiries and forwards.</summary>
    private static Func<SurfacePricer, double> Valuer(Contract contract, SurfacePricer surface)
    {
        switch (new ContractPricer(surface).Remainder(contract))
        {
            case null:
                return _ => 0;
            case { IsVanillaEuropean: true }:
                return bumped => new ContractPricer(bumped).Value(contract with { Barrier = null }).Value;
            case var live:
                var grids = new GridPricer(live, surface, Refinement);
                return bumped => grids.Solve(bumped.Variances)(0);
        }
    }

    private static QuoteSet Bumped(QuoteSet quotes, int expiry, int strike, double change)
    {
        var (smiles, bumped) = (quotes.Smiles.ToArray(), quotes.Smiles[expiry].Quotes.ToArray());
        var quote = bumped[strike];
        bumped[strike] = quote with
        {
            ImpliedVol = quote.ImpliedVol + change,
            BidVol = quote.BidVol is { } bid and > 0 ? Math.Max(bid + change, 0) : quote.BidVol,
            AskVol = quote.AskVol + change,
        };
        smiles[expiry] = smiles[expiry] with { Quotes = bumped };
        return quotes with { Smiles = smiles };
    }

    private static bool AreEqual(VarianceCurve one, VarianceCurve other) =>
        one.Knots.SequenceEqual(other.Knots) && one.Variances.SequenceEqual(other.Variances) && (one.LeftSlope, one.RightSlope) == (other.LeftSlope, other.RightSlope);
}
