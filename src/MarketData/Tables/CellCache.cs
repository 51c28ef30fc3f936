namespace LvCluster.MarketData.Tables;

/// <summary>Parses each distinct text of a column once. A chain repeats a few dates and names thousands of times. For one thread.</summary>
internal sealed class CellCache<T>(Column column, Func<int, T> parse)
{
    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<string, T>().GetAlternateLookup<ReadOnlySpan<char>>();

    public T this[int row]
    {
        get
        {
            if (!known.TryGetValue(column[row], out var value))
            {
                known[column[row]] = value = parse(row);
            }

            return value;
        }
    }
}
