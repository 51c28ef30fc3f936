using System.Diagnostics;

namespace LvCluster.Cluster.Tests;

internal static class Wait
{
    /// <summary>Only a failing test ever waits this long.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(150);

    public static async Task UntilAsync(Func<bool> condition, Func<string> failure)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            if (clock.Elapsed > Patience)
            {
                Assert.Fail(failure());
            }
        }
    }
}
