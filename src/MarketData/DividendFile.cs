using System.Globalization;
using LvCluster.MarketData.Tables;
using LvCluster.MarketData.Time;

namespace LvCluster.MarketData;

/// <summary>Reads cash dividends from a table of <c>date,amount</c>.</summary>
internal static class DividendFile
{
    public static IReadOnlyList<Dividend> Read(string path, ReadOptions options)
    {
        var table = NamedTable.Open(path, ["date", "amount"], new() { DateOrder = options.DateOrder, DecimalMark = options.DecimalMark });
        var (dates, amounts) = (table.Column("date"), table.Column("amount"));
        return [.. Enumerable.Range(0, table.RowCount).Select(row => table.Number(row, amounts) is >= 0 and var amount
            ? new Dividend(Spell(table.Term(row, dates)), amount)
            : throw table.Error(row, "a dividend cannot be negative."))];
    }

    /// <summary>In a form that needs no other row to be understood.</summary>
    private static string Spell(Term term) => term.Date switch
    {
        null => term.Years.ToString(CultureInfo.InvariantCulture),
        { Zone: { } zone } date => date.In(zone).ToString("O", CultureInfo.InvariantCulture),
        { } date => date.ToString(),
    };
}
