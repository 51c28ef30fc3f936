namespace LvCluster.Messages.Wire;

/// <summary>Quotes to and from Protobuf, exact to the bit.</summary>
internal static class QuoteSetCodec
{
    public static QuoteSet ToWire(LvCluster.QuoteSet quotes) =>
        new() { Smiles = { quotes.Smiles.Select(ToWire) }, Underlying = UnderlyingCodec.ToWire(quotes.Underlying) };

    public static LvCluster.QuoteSet FromWire(QuoteSet wire) =>
        new() { Smiles = [.. wire.Smiles.Select(FromWire)], Underlying = UnderlyingCodec.FromWire(wire.Underlying) };

    private static Smile ToWire(LvCluster.Smile smile)
    {
        var quotes = smile.Quotes;
        var hasSpreads = quotes.Any(quote => quote.BidVol is not null || quote.AskVol is not null);
        return new()
        {
            Expiry = smile.Expiry,
            Forward = smile.Forward,
            Discount = smile.Discount,
            Strikes = { quotes.Select(quote => quote.Strike) },
            ImpliedVols = { quotes.Select(quote => quote.ImpliedVol) },
            BidVols = { hasSpreads ? quotes.Select(quote => quote.BidVol ?? double.NaN) : [] },
            AskVols = { hasSpreads ? quotes.Select(quote => quote.AskVol ?? double.NaN) : [] },
            Weights = { quotes.Any(quote => quote.Weight != 1) ? quotes.Select(quote => quote.Weight) : [] },
            Lines = { quotes.Any(quote => quote.Line != 0) ? quotes.Select(quote => quote.Line) : [] },
        };
    }

    private static LvCluster.Smile FromWire(Smile wire)
    {
        var quotes = new Quote[wire.Strikes.Count];
        for (var row = 0; row < quotes.Length; row++)
        {
            quotes[row] = new Quote
            {
                Strike = wire.Strikes[row],
                ImpliedVol = wire.ImpliedVols[row],
                BidVol = wire.BidVols.Count == 0 || double.IsNaN(wire.BidVols[row]) ? null : wire.BidVols[row],
                AskVol = wire.AskVols.Count == 0 || double.IsNaN(wire.AskVols[row]) ? null : wire.AskVols[row],
                Weight = wire.Weights.Count == 0 ? 1 : wire.Weights[row],
                Line = wire.Lines.Count == 0 ? 0 : wire.Lines[row],
            };
        }

        return new() { Expiry = wire.Expiry, Forward = wire.Forward, Discount = wire.Discount, Quotes = quotes };
    }
}
