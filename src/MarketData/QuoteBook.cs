using LvCluster.MarketData.Tables;

namespace LvCluster.MarketData;

/// <summary>A file of quotes for one underlying or many. Thread-safe.</summary>
public sealed class QuoteBook
{
    private readonly NamedTable table;
    private readonly ILookup<string, int> rows;

    private QuoteBook(NamedTable table, string source, ReadOptions? options)
    {
        (this.table, Source) = (table, source);
        var names = table.Column("underlying");
        rows = Enumerable.Range(0, table.RowCount).ToLookup(row => table.Text(row, names));
        Underlyings = options?.Underlying is { } chosen ? [chosen] : [.. rows.Select(group => group.Key)];
    }

    /// <summary>What messages call the file.</summary>
    public string Source { get; }

    /// <summary>The names, in the file's order.</summary>
    public IReadOnlyList<string> Underlyings { get; }

    /// <summary>What concerns the whole file.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>Opens a file.</summary>
    public static QuoteBook Open(string path, ReadOptions? options = null) => FromBytes(InputFile.Read(path), path, options);

    /// <summary>Opens a file's contents.</summary>
    public static QuoteBook FromBytes(ReadOnlyMemory<byte> contents, string name, ReadOptions? options = null) =>
        new(NamedTable.FromBytes(contents, name, ["expiry", "strike", "implied_vol", "forward"], options), name, options);

    /// <summary>The quotes of the only underlying.</summary>
    public ImportedQuotes ReadSingle() => Underlyings is [var only] ? Read(only) : throw new InputException($"{Source} has {Underlyings.Count} underlyings. Pick one with --underlying.");

    /// <summary>The quotes of one underlying.</summary>
    public ImportedQuotes Read(string underlying)
    {
        var (expiry, strike, vol, forward, discount) = (table.Column("expiry"), table.Column("strike"), table.Column("implied_vol"), table.Column("forward"), table.Column("discount"));
        var smiles = rows[underlying].GroupBy(row => table.Years(row, expiry, null)).OrderBy(group => group.Key).Select(group => new Smile
        {
            Expiry = group.Key,
            Forward = table.Number(group.First(), forward),
            Discount = table.OptionalNumber(group.First(), discount) ?? 1,
            Quotes = [.. group.Select(row => new Quote { Strike = table.Number(row, strike), ImpliedVol = table.Number(row, vol), Line = table.Line(row) }).OrderBy(quote => quote.Strike)],
        });
        return new() { Quotes = new() { Smiles = [.. smiles], Underlying = new() { Name = underlying == "" ? null : underlying } }, Warnings = [] };
    }
}
