namespace LvCluster.Messages.Wire;

/// <summary>The part that quotes and surfaces share.</summary>
internal static class UnderlyingCodec
{
    public static Underlying ToWire(LvCluster.Underlying underlying)
    {
        var wire = new Underlying
        {
            ValuationDate = underlying.ValuationDate is { } date ? new() { LocalTicks = date.Ticks, OffsetMinutes = date.TotalOffsetMinutes } : null,
            Dividends = { underlying.Dividends.Select(dividend => new Dividend { Time = dividend.Time, Amount = dividend.Amount }) },
        };
        if (underlying.Name is { } name)
        {
            wire.Name = name;
        }

        if (underlying.Spot is { } spot)
        {
            wire.Spot = spot;
        }

        return wire;
    }

    public static LvCluster.Underlying FromWire(Underlying wire) => new()
    {
        Name = wire.HasName ? wire.Name : null,
        Spot = wire.HasSpot ? wire.Spot : null,
        ValuationDate = wire.ValuationDate is { } date ? new DateTimeOffset(date.LocalTicks, TimeSpan.FromMinutes(date.OffsetMinutes)) : null,
        Dividends = [.. wire.Dividends.Select(dividend => new CashDividend { Time = dividend.Time, Amount = dividend.Amount })],
    };
}
