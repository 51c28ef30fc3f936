using LvCluster.MarketData.Surfaces;
using LvCluster.MarketData.Tables;

namespace LvCluster.MarketData;

/// <summary>One of the <see cref="ReadOptions"/>, as a command line or a query string spells it.</summary>
internal sealed record ReadOptionText(string Name, string Placeholder, string Help, Func<ReadOptions, string, ReadOptions> Apply)
{
    public static IReadOnlyList<ReadOptionText> All { get; } =
    [
        new("spot", "PRICE", "The underlying's price now.", (options, text) => options with { Spot = Price(text) }),
        new("rate", "RATE", "The continuous interest rate, as 0.04 or 4%. By default put-call parity decides.", (options, text) => options with { Rate = Number(text) }),
        new("dividend-yield", "RATE", "The continuous dividend yield. By default parity's, or else 0.", (options, text) => options with { DividendYield = Number(text) }),
        new("dividends", "LIST", "Cash dividends, as 2026-03-20:0.5,2026-06-19:0.5.", (options, text) => options with { Dividends = [.. text.Split(',').Select(ParseDividend)] }),
        new("valuation-date", "DATE", "When the quotes were taken, as 2026-01-30 or 2026-01-30T16:15, in the zone of the expiries.", (options, text) => options with { ValuationDate = text }),
        new("expiry", "DATE", "The expiry of a file that holds only one and does not name it.", (options, text) => options with { Expiry = text }),
        new("time-zone", "ZONE", "The zone of times without an offset, as Europe/Berlin. By default the exchange's.", (options, text) => options with { TimeZone = text }),
        new("underlying", "NAME", "Picks one underlying from a book.", (options, text) => options with { Underlying = text }),
        new("exercise", "european|american", "American prices are converted to European ones. By default the file decides.", (options, text) => options with { Exercise = Choice<QuotedExercise>(text) }),
        new("column", "NAME=HEADING", "Names a column that is not recognised, as expiry=Verfall. May be repeated.", AddColumn),
        new("date-order", "day-first|month-first", "Settles dates such as 01/02/2026.", (options, text) => options with { DateOrder = Choice<DateOrder>(text) }),
        new("decimal-mark", "point|comma", "Settles numbers such as 1,234.", (options, text) => options with { DecimalMark = Choice<DecimalMark>(text) }),
        new("vol-unit", "fraction|percent", "The unit of the file's vols. By default their size decides.", (options, text) => options with { VolUnit = Choice<VolUnit>(text) }),
        new("strike-unit", "price|spot|forward", "Whether strikes are prices, or relative to the spot or the forward.", (options, text) => options with { StrikeUnit = Choice<StrikeUnit>(text) }),
        new("sheet", "NAME", "The sheet of a workbook, or the list of a JSON file.", (options, text) => options with { Sheet = text }),
        new("encoding", "NAME", "The code page of a file that is not Unicode. By default windows-1252.", (options, text) => options with { Encoding = text }),
    ];

    public static bool Knows(string name) => Find(name) is not null;

    /// <summary>Builds options from names and values. It opens no file, so the text may come from anyone.</summary>
    /// <exception cref="InputException">A name is unknown, or a value is not of its kind.</exception>
    public static ReadOptions Parse(IEnumerable<KeyValuePair<string, string>> values)
    {
        var options = new ReadOptions();
        foreach (var (name, text) in values)
        {
            var option = Find(name) ?? throw new InputException($"{Wording.Quoted(name)} is not an option. The options are {string.Join(", ", All.Select(known => known.Name))}.");
            try
            {
                options = option.Apply(options, text.Trim());
            }
            catch (FormatException exception)
            {
                throw new InputException($"--{option.Name} must be {exception.Message}, not {Wording.Quoted(text)}.", exception);
            }
        }

        return options;
    }

    private static ReadOptionText? Find(string name) =>
        All.FirstOrDefault(option => option.Name.Equals(name.Replace('_', '-'), StringComparison.OrdinalIgnoreCase));

    private static double Number(string text) =>
        !(text.Contains(',') && Numbers.IsAmbiguous(text)) && Numbers.Parse(text, DecimalMark.Point) is { } number
            ? number
            : throw new FormatException("a number such as 1234.5 or 4%");

    private static double Price(string text) => text.EndsWith('%') ? throw new FormatException("a price") : Number(text);

    private static T Choice<T>(string text)
        where T : struct, Enum => EnumNames<T>.Parse(text.ToLowerInvariant()) ?? throw new FormatException(string.Join(" or ", EnumNames<T>.All));

    private static Dividend ParseDividend(string text) =>
        text.LastIndexOf(':') is > 0 and var colon && Numbers.Parse(text.AsSpan(colon + 1), DecimalMark.Point) is { } amount
            ? new(text[..colon].Trim(), text.TrimEnd().EndsWith('%') ? throw new FormatException("amounts of cash") : amount)
            : throw new FormatException("a list such as 2026-03-20:0.5,2026-06-19:0.5");

    private static ReadOptions AddColumn(ReadOptions options, string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var heading]
            ? options with { Columns = new Dictionary<string, string>(options.Columns) { [name] = heading } }
            : throw new FormatException("a standard name and the file's heading, such as expiry=Verfall");
}
