namespace LvCluster.MarketData;

/// <summary>One underlying's quotes, and what the user should know about how they were read.</summary>
public sealed record ImportedQuotes
{
    /// <summary>The quotes, ready to calibrate.</summary>
    public required QuoteSet Quotes { get; init; }

    /// <summary>What was assumed, questioned or set aside. Each names the file, and in a book the underlying.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    internal IReadOnlyList<SetAside> SetAside { get; init; } = [];
}
