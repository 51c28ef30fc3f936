namespace LvCluster.MarketData.Conversion;

/// <summary>Questions quotes that are possible but look like a wrong unit or a wrong column.</summary>
internal static class Plausibility
{
    private const double LowestUsualVol = 0.01;
    private const double HighestUsualVol = 2.5;

    /// <summary>A vol this many times both of its neighbours has lost a decimal point.</summary>
    private const double Spike = 8;

    /// <summary>Over a grid's modest range of strikes, prices vary by more than this factor and vols do not.</summary>
    private const double GridRange = 5;

    // How many times the forward the nearest strike may be, before that is questioned and before it is refused.
    private const double OddStrike = 2;
    private const double AbsurdStrike = 20;

    /// <summary>How far the first forward may be from the spot, beyond what a high rate explains.</summary>
    private const double SpotGap = 0.03;

    public static void Question(List<Smile> smiles, double? spot, List<CashDividend> dividends, bool isGrid, Notes notes)
    {
        var nearest = smiles.ConvertAll(smile => (Smile: smile, Quote: smile.Quotes.MinBy(quote => Math.Max(quote.Strike / smile.Forward, smile.Forward / quote.Strike))));
        var (closest, central) = nearest.MinBy(item => Math.Abs(Math.Log(item.Quote.Strike / item.Smile.Forward)));
        var distance = Math.Max(central.Strike / closest.Forward, closest.Forward / central.Strike);
        if (distance > OddStrike)
        {
            var doubt = $"no strike is nearer to its forward than {Wording.Number(central.Strike)} is to {Wording.Number(closest.Forward)}. Check the spot, or add --strike-unit if the strikes are relative.";
            notes.Warn(central.Line, distance < AbsurdStrike ? doubt : throw notes.Error(central.Line, doubt));
        }

        var typical = nearest.Select(item => item.Quote).OrderBy(quote => quote.ImpliedVol).ElementAt(nearest.Count / 2);
        if (typical.ImpliedVol is < LowestUsualVol or > HighestUsualVol)
        {
            notes.Warn(typical.Line, $"a vol of {Wording.Percent(typical.ImpliedVol)} near the money is unusual. Check the units (--vol-unit) and the valuation date.");
        }

        var first = smiles[0];
        var paid = dividends.Where(dividend => dividend.Time <= first.Expiry).Sum(dividend => dividend.Amount);
        if (spot is { } now && Math.Abs(Math.Log((first.Forward + paid) / now)) > SpotGap + 0.25 * first.Expiry)
        {
            notes.Warn(first.Quotes[0].Line, $"the first forward, {Wording.Number(first.Forward)}, is far from the spot, {Wording.Number(now)}. Check the spot and the rate.");
        }

        if (isGrid && smiles.Count(smile => smile.Quotes.Max(quote => quote.ImpliedVol) > GridRange * smile.Quotes.Min(quote => quote.ImpliedVol)) > smiles.Count / 2)
        {
            notes.Warn(first.Quotes[0].Line, "the grid is read as vols, but varies across strikes as prices do. Prices need a row each, with expiry, strike, type and price.");
        }

        foreach (var quote in smiles.SelectMany(smile => Spikes(smile.Quotes)).Take(3))
        {
            notes.Warn(quote.Line, $"the vol of {Wording.Percent(quote.ImpliedVol)} at strike {Wording.Number(quote.Strike)} is many times its neighbours'. Check its unit.");
        }
    }

    private static IEnumerable<Quote> Spikes(IReadOnlyList<Quote> quotes) => quotes.Where((quote, i) =>
        quotes.Count > 1 && (i == 0 || quote.ImpliedVol > Spike * quotes[i - 1].ImpliedVol) && (i == quotes.Count - 1 || quote.ImpliedVol > Spike * quotes[i + 1].ImpliedVol));
}
