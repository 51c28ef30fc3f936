using Xunit;

namespace LvCluster.Support;

/// <summary>Finds the files that tests read.</summary>
public static class Repository
{
    private static readonly string Root = FindRoot();

    /// <summary>A file or folder of the checkout, such as <c>samples/xlf-2014.csv</c>.</summary>
    public static string PathOf(string relativePath) => Path.Combine(Root, relativePath);

    /// <summary>A file of real market data, which may not be redistributed. Skips the test where there is none.</summary>
    public static string MarketData(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("LVCLUSTER_MARKET_DATA");
        Skip.If(string.IsNullOrEmpty(folder), "LVCLUSTER_MARKET_DATA is not set.");
        return Path.Combine(folder, relativePath);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LvCluster.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
