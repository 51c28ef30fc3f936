namespace LvCluster.MarketData.Tables;

/// <summary>What a cell of a header row says about its column.</summary>
/// <param name="Column">The column below it.</param>
/// <param name="Key">The name without case or punctuation.</param>
/// <param name="Field">Its meaning, if known.</param>
/// <param name="Side">Whether it is the call's or the put's.</param>
/// <param name="Rank">Of two headings with one meaning, the lower rank wins.</param>
internal sealed record Heading(Column Column, string Key, Field? Field = null, Side Side = Side.None, int Rank = 0)
{
    /// <summary>The rank of a heading that the user named.</summary>
    public const int Chosen = -1;

    private static readonly string[] RelativeWords = ["pct", "percent", "moneyness", "relative", "delta", "yield"];

    private static readonly (string Word, Side Side)[] SideWords = [("calls", Side.Call), ("call", Side.Call), ("puts", Side.Put), ("put", Side.Put)];

    /// <summary>The key without a unit in brackets.</summary>
    public string Stem => Column.Name.IndexOfAny(['(', '[']) is > 0 and var unit ? Aliases.Key(Column.Name.AsSpan(0, unit)) : Key;

    /// <summary>Whether the name says that the column holds ratios, as <c>Strike (%)</c> does.</summary>
    public bool IsRelative => Column.Name.Contains('%') || RelativeWords.Any(Key.Contains);

    /// <summary>Recognises <c>Bid</c>, <c>[C_BID]</c>, <c>bid put</c>, <c>cBidPx</c>, <c>Bid (USD)</c> and pandas' <c>Bid.1</c>.</summary>
    public static Heading Of(Column column, string name)
    {
        var heading = new Heading(column, Aliases.Key(name));
        var stem = name is [_, .., '.', >= '1' and <= '9'] ? name[..^2] : name.IndexOfAny(['(', '[']) is > 0 and var unit ? name[..unit] : null;
        return heading.Recognised(name) ?? (stem is null ? null : heading.Recognised(stem)) ?? heading;
    }

    private Heading? Recognised(string name)
    {
        var key = Aliases.Key(name);
        if (Meaning(key, Side.None) is { } plain)
        {
            return plain;
        }

        foreach (var (word, side) in SideWords)
        {
            // A bare "Call" holds its price or its symbol; the layout looks which.
            var rest = key == word ? "price"
                : key.StartsWith(word, StringComparison.Ordinal) ? key[word.Length..]
                : key.EndsWith(word, StringComparison.Ordinal) ? key[..^word.Length]
                : "";
            if (Meaning(rest, side) is { } sided)
            {
                return sided;
            }
        }

        return name.AsSpan().Trim("[] ") switch
        {
            [var letter, '_' or ' ', .. var rest] when Aliases.SideOf([letter]) is not Side.None and var side => Meaning(Aliases.Key(rest), side),
            [.. var rest, '_' or ' ', var letter] when Aliases.SideOf([letter]) is not Side.None and var side => Meaning(Aliases.Key(rest), side),
            [var letter and ('c' or 'p'), >= 'A' and <= 'Z', ..] => Meaning(key[1..], Aliases.SideOf([letter])),
            _ => null,
        };
    }

    private Heading? Meaning(string key, Side side) => Aliases.Find(key) is var (field, rank) ? this with { Field = field, Side = side, Rank = rank } : null;
}
