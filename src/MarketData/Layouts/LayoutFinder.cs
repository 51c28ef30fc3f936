using LvCluster.MarketData.Tables;

namespace LvCluster.MarketData.Layouts;

/// <summary>Finds the table and the header row that hold a file's quotes, or says what the file lacks.</summary>
internal static class LayoutFinder
{
    public static Layout Find(List<Table> tables, ReadOptions options, Notes notes)
    {
        var usable = tables.Where(table => FindHeader(table, options) is not null || VolGrid.Find(table, options) is not null);
        var table = (tables is [var only] ? only : usable.FirstOrDefault()) ?? throw Lack(Header.Likeliest(tables, options), options);
        if (tables.Count > 1 && usable.Skip(1).Select(other => Wording.Quoted(other.Name)).ToList() is [_, ..] others && options.Sheet is null)
        {
            notes.Warn($"only {Wording.Quoted(table.Name)} is read. For {Wording.List(others)}, add --sheet.");
        }

        var named = FindHeader(table, options);
        var grid = named is null ? VolGrid.Find(table, options) ?? throw Lack(Header.Likeliest(tables, options), options) : null;
        var titled = named ?? grid!.Header;
        var header = named ?? grid!.Unfold(options, notes);
        foreach (var (standard, own) in options.Columns)
        {
            if (own != "" && !Array.Exists(titled.Headings, heading => heading.Column.Name == own || heading.Key == Aliases.Key(own)))
            {
                throw titled.Lacks($"heading {Wording.Quoted(own)}", standard);
            }
        }

        var legs = Legs(header, options);
        Explain(header, legs[0], notes);
        return new Layout(header, titled, legs, options, notes);
    }

    private static Header? FindHeader(Table table, ReadOptions options) =>
        Header.Candidates(table, options).FirstOrDefault(header => header.RecognisedCount >= 2 && Missing(header, options) is null);

    private static InputException Lack(Header header, ReadOptions options) => header.Row + 1 == header.Table.RowCount && header.RecognisedCount >= 2
        ? header.Table.Error(header.Row, "there are no quotes below the header.")
        : Missing(header, options) is var (what, example) ? header.Lacks(what, example) : header.Lacks("header", "expiry");

    private static (string What, string Example)? Missing(Header header, ReadOptions options)
    {
        HeadingRevision.Apply(header);
        var legs = Legs(header, options);
        var hasSymbols = Array.Exists(header.Headings, heading => heading.Field == Field.Contract);
        return !hasSymbols && (header.Find(Field.Expiry) ?? header.Find(Field.Days)) is null ? ("expiry column", "expiry")
            : !hasSymbols && (header.Find(Field.Strike) ?? header.Find(Field.Moneyness)) is null ? ("strike column", "strike")
            : legs.Length == 0 ? ("column with values of implied_vol, of price, of bid and ask, or of bid_vol and ask_vol", "implied_vol")
            : legs[0].IsPriced && !legs[0].KnowsSide ? ("type column of C and P, which prices need", "type")
            : null;
    }

    private static Leg[] Legs(Header header, ReadOptions options)
    {
        // With a type column, a stray "call_oi" does not make the file two-sided.
        Side[] sides = [.. header.Headings.Where(heading => heading.Field is >= Field.Bid and <= Field.AskVol && heading.Side != Side.None).Select(heading => heading.Side).Distinct().Order()];
        var single = sides.Length == 0 || header.Find(Field.Type) is not null ? Leg.Choose(header, Side.None, options) : null;
        return single is not null ? [single] : [.. sides.Select(side => Leg.Choose(header, side, options)).OfType<Leg>()];
    }

    private static void Explain(Header header, Leg leg, Notes notes)
    {
        var used = leg.Bid ?? leg.BidVol ?? leg.Price ?? leg.Vol!;
        var heading = header.Headings[used.Index];
        if (header.Headings.Count(other => (other.Field, other.Side, other.Rank) == (heading.Field, heading.Side, heading.Rank)) > 1)
        {
            throw header.Table.Error(header.Row, $"several columns are called {Wording.Quoted(used.Name)}. Rename or remove all but one.");
        }

        if (heading.Field == Field.Last)
        {
            notes.Warn($"with no bid and ask, prices are taken from {Wording.Quoted(used.Name)}. Last trades are often stale.");
        }
        else if (heading.Field == Field.ImpliedVol && heading.Rank != Heading.Chosen && (header.Find(Field.Price, leg.Side) ?? header.Find(Field.Bid, leg.Side)) is { } price)
        {
            notes.Warn($"vols are taken from {Wording.Quoted(used.Name)}, and {Wording.Quoted(price.Column.Name)} is not used.");
        }
    }
}
