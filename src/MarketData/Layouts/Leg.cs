using LvCluster.MarketData.Tables;

namespace LvCluster.MarketData.Layouts;

/// <summary>The columns of one option in a row. Of the ways in which a file quotes it, only the most telling is kept.</summary>
internal sealed record Leg(Side Side, Column? Symbol, Column? Strike, Column? Type, Column? Weight)
{
    public Column? Bid { get; private init; }

    public Column? Ask { get; private init; }

    public Column? Price { get; private init; }

    public Column? Vol { get; private init; }

    public Column? BidVol { get; private init; }

    public Column? AskVol { get; private init; }

    /// <summary>The first of the columns that hold the quote.</summary>
    public Column Lead => Bid ?? BidVol ?? Price ?? Vol!;

    public bool IsPriced => Bid is not null || Price is not null;

    public bool KnowsSide => Side != Side.None || Symbol is not null || Type is not null;

    /// <summary>A column that the user named wins; then bid and ask, vols, a mid price, and last of all the last trade. Null if there is none.</summary>
    public static Leg? Choose(Header header, Side side, ReadOptions options)
    {
        Heading? Filled(Field field) => header.Find(field, side) is { } heading && heading.Column.HasValues() ? heading : null;
        Column? Own(Field field) => header.Find(field, side)?.Column;
        var leg = new Leg(side, Own(Field.Contract), Own(Field.Strike) ?? Own(Field.Moneyness), Own(Field.Type), Own(Field.Weight));
        var (bid, ask, bidVol, askVol) = (Filled(Field.Bid), Filled(Field.Ask), Filled(Field.BidVol), Filled(Field.AskVol));
        var (price, last, vol) = (Filled(Field.Price), Filled(Field.Last), Filled(Field.ImpliedVol));

        // Beside prices, "Vol" is the volume.
        vol = vol is { Rank: not Heading.Chosen, Key: "vol" or "callvol" or "putvol" or "vol1" } && (bid ?? price ?? last) is not null ? null : vol;

        // A vendor's vols rest on its own forwards, so they can stand beside prices only where the file has those too.
        var hasForward = header.Find(Field.Forward) is not null;
        var ownVol = hasForward && vol?.Key == "impliedvol" ? vol.Column : null;
        var canUseVols = hasForward || options.Spot is not null || header.Find(Field.Spot) is not null || !leg.KnowsSide;
        var (bySpread, byVolSpread) = (bid is not null && ask is not null, bidVol is not null && askVol is not null);
        Leg?[] choices =
        [
            bySpread && (leg.KnowsSide || (vol ?? bidVol) is null) ? leg with { Bid = bid!.Column, Ask = ask!.Column, Vol = ownVol } : null,
            byVolSpread ? leg with { BidVol = bidVol!.Column, AskVol = askVol!.Column, Vol = vol?.Column } : null,
            vol is not null && (canUseVols || price is null || vol.Rank == Heading.Chosen) ? leg with { Vol = vol.Column } : null,
            price is null ? null : leg with { Price = price.Column },
            last is null ? null : leg with { Price = last.Column },
        ];
        bool IsChosen(Column? column) => column is not null && header.Headings[column.Index].Rank == Heading.Chosen;
        return Array.Find(choices, choice => choice is not null && (IsChosen(choice.Lead) || (!choice.IsPriced && IsChosen(choice.Vol))))
            ?? Array.Find(choices, choice => choice is not null);
    }
}
