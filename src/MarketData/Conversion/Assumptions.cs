using LvCluster.MarketData.Layouts;
using LvCluster.MarketData.Tables;

namespace LvCluster.MarketData.Conversion;

/// <summary>What may have to be assumed of every underlying in a book, which is then said once and not thousands of times.</summary>
internal static class Assumptions
{
    public const string NoRate = "there is no rate, so it is taken to be 0. If not, add --rate.";
    public const string European = "the options are taken to be European. If not, add --exercise american.";

    public static IEnumerable<string> ForAll(Layout layout)
    {
        var (options, isPriced) = (layout.Options, layout.Legs[0].IsPriced);
        if (!isPriced && options.Rate is null && (layout.Find(Field.Discount) ?? layout.Find(Field.Rate)) is null)
        {
            yield return NoRate;
        }

        if (isPriced && options.Exercise is null && layout.Venue == Venue.Unknown && (layout.Find(Field.Exercise) ?? layout.Find(Field.Forward)) is null)
        {
            yield return European;
        }
    }
}
