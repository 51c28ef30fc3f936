namespace LvCluster.Calibration;

/// <summary>
/// Measures the noise in vols that have no spreads to tell it. Where strikes are dense, a true smile is nearly a cubic
/// over five of them, so a quote's distance from the cubic through its four neighbours is noise.
/// </summary>
internal static class Scatter
{
    /// <summary>With fewer samples, a kink or a stale quote could pass for noise.</summary>
    private const int LeastSamples = 12;

    /// <summary>Five strikes that span more than this many deviations σ√T show the smile's own shape.</summary>
    private const double WidestSpan = 2;

    /// <summary>A normal variable's standard deviation over its median size.</summary>
    private const double PerMedian = 1.48;

    /// <summary>The standard deviation of the noise in the vols, or 0 if the quotes are too sparse to tell.</summary>
    public static double Of(Target target)
    {
        var kept = target.SteeringIndexes();
        var sizes = new List<double>(kept.Count);
        for (var middle = 2; middle < kept.Count - 2; middle++)
        {
            if (target.LogStrikes[kept[middle + 2]] - target.LogStrikes[kept[middle - 2]] <= WidestSpan * target.Quotes[kept[middle]].Vol * Math.Sqrt(target.Expiry))
            {
                sizes.Add(Sample(target, kept, middle));
            }
        }

        sizes.Sort();
        return sizes.Count < LeastSamples ? 0 : PerMedian * sizes[sizes.Count / 2];
    }

    /// <summary>The fourth divided difference, scaled to have the variance of one quote's noise.</summary>
    private static double Sample(Target target, List<int> kept, int middle)
    {
        var (difference, squares) = (0.0, 0.0);
        for (var i = middle - 2; i <= middle + 2; i++)
        {
            var product = 1.0;
            for (var j = middle - 2; j <= middle + 2; j++)
            {
                product *= j == i ? 1 : target.LogStrikes[kept[i]] - target.LogStrikes[kept[j]];
            }

            (difference, squares) = (difference + target.Quotes[kept[i]].Vol / product, squares + 1 / (product * product));
        }

        return double.IsFinite(squares) ? Math.Abs(difference) / Math.Sqrt(squares) : 0;
    }
}
