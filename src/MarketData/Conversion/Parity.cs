using LvCluster.MarketData.Layouts;

namespace LvCluster.MarketData.Conversion;

/// <summary>
/// What one expiry's calls and puts say through C - P = discount × (F - K). Stale quotes are common, above all deep in the money,
/// so each estimate starts from medians near the money and is refined with Tukey's biweight, which gives outliers no weight at all.
/// </summary>
internal sealed class Parity
{
    /// <summary>Tukey's 4.685 standard deviations, in median absolute residuals.</summary>
    private const double Cutoff = 7;

    /// <summary>A mid's error is rarely below this share of the half spread, however straight the line looks.</summary>
    private const double LeastError = 0.25;

    /// <summary>One market maker's model sets many strikes, so more pairs than this add no independent evidence.</summary>
    private const int IndependentPairs = 8;

    private const int ForwardPairs = 20;
    private const int MedianPairs = 24;
    private const int Refinements = 6;

    /// <summary>Nearest the money first.</summary>
    private readonly Point[] points;

    public Parity(IEnumerable<(Contract Call, Contract Put)> pairs)
    {
        var usable = pairs.Where(pair => double.IsFinite(pair.Call.EarlyExercise + pair.Put.EarlyExercise)).ToList();
        var tick = Tick(usable.SelectMany(pair => new[] { pair.Call.Price!.Value.Ask, pair.Put.Price!.Value.Ask }).ToList());
        points = [.. usable.Select(pair => Point.Of(pair.Call, pair.Put, tick)).OrderBy(point => Math.Abs(point.Gap))];
    }

    /// <summary>The discount and its standard error, where there are two pairs or more.</summary>
    public (double Value, double Error)? Discount()
    {
        if (points.Length < 2)
        {
            return null;
        }

        // Siegel's repeated median survives almost half of its points being wrong.
        var near = points[..Math.Max(Math.Min(points.Length, IndependentPairs), points.Length / 2)];
        var few = near.Where((_, index) => index % (near.Length / MedianPairs + 1) == 0).ToArray();
        var slope = Median(few.Select(one => Median(few.Where(other => other.Strike != one.Strike).Select(other => (one.Gap - other.Gap) / (one.Strike - other.Strike)))));
        var level = Median(few.Select(point => point.Gap - slope * point.Strike));
        var error = double.PositiveInfinity;
        for (var i = 0; i < Refinements; i++)
        {
            double Residual(Point point) => (point.Gap - level - slope * point.Strike) / point.Width;
            var scale = Median(near.Select(point => Math.Abs(Residual(point))));
            var weights = Array.ConvertAll(points, point => Biweight(Residual(point), scale) / (point.Width * point.Width));
            double Sum(Func<Point, double> term) => points.Select((point, index) => weights[index] * term(point)).Sum();
            var total = weights.Sum();
            var (strike, gap) = (Sum(point => point.Strike) / total, Sum(point => point.Gap) / total);
            var spread = Sum(point => (point.Strike - strike) * (point.Strike - strike));
            var inliers = weights.Count(weight => weight > 0);
            if (inliers < 2 || !(spread > 0))
            {
                break;
            }

            slope = Sum(point => (point.Strike - strike) * (point.Gap - gap)) / spread;
            level = gap - slope * strike;

            // A line through two or three points fits them whether or not they are stale.
            var scatter = Math.Max(inliers <= 3 ? 1 : LeastError, 1.5 * scale);
            error = scatter * Math.Sqrt(Math.Max(1, (double)inliers / IndependentPairs) / spread);
        }

        return (-slope, error);
    }

    /// <summary>The forward at a given discount, how far the quotes allow it to be off, and how many pairs agree on it.</summary>
    public (double Value, double Width, int Pairs)? Forward(double discount, bool inCoin)
    {
        // In coin, C - P = 1 - K/F.
        var estimates = points.Take(ForwardPairs)
            .Select(point => inCoin
                ? (Value: point.Strike / (1 - point.Gap), Width: point.Width * point.Strike / Math.Pow(1 - point.Gap, 2))
                : (Value: point.Strike + point.Gap / discount, Width: point.Width / discount))
            .Where(estimate => estimate.Value > 0 && double.IsFinite(estimate.Value))
            .ToArray();
        if (estimates.Length == 0)
        {
            return null;
        }

        var (forward, pairs) = (Median(estimates.Select(estimate => estimate.Value)), 0);
        for (var i = 0; i < Refinements; i++)
        {
            var scale = Median(estimates.Select(estimate => Math.Abs(estimate.Value - forward) / estimate.Width));
            var weights = Array.ConvertAll(estimates, estimate => Biweight((estimate.Value - forward) / estimate.Width, scale) / (estimate.Width * estimate.Width));
            forward += estimates.Zip(weights, (estimate, weight) => weight * (estimate.Value - forward)).Sum() / weights.Sum();
            pairs = estimates.Count(estimate => Math.Abs(estimate.Value - forward) <= estimate.Width);
        }

        return double.IsFinite(forward) ? (forward, estimates.Min(estimate => estimate.Width), pairs) : null;
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }

    /// <summary>A residual is in half spreads, and one inside the spreads is never an outlier.</summary>
    private static double Biweight(double residual, double scale)
    {
        var share = residual / Math.Max(1, Cutoff * scale);
        return Math.Abs(share) < 1 ? (1 - share * share) * (1 - share * share) : 0;
    }

    /// <summary>The last decimal place that the prices use, which is all that tells the accuracy of those without a spread.</summary>
    private static double Tick(List<double> prices)
    {
        var tick = 0.1;
        while (tick > 1e-10 && !prices.TrueForAll(price => Math.Abs(Math.IEEERemainder(price, tick)) < 1e-4 * tick))
        {
            tick /= 10;
        }

        return tick;
    }

    /// <summary>The European call less the put at a strike, and half the sum of their spreads.</summary>
    private sealed record Point(double Strike, double Gap, double Width)
    {
        public static Point Of(Contract call, Contract put, double tick)
        {
            var (c, p) = (call.Price!.Value, put.Price!.Value);
            return new(call.Strike, c.Mid - call.EarlyExercise - (p.Mid - put.EarlyExercise), Math.Max(tick, (c.Ask - c.Bid + p.Ask - p.Bid) / 2));
        }
    }
}
