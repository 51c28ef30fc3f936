using LvCluster.Calibration;

namespace LvCluster.Fitting;

/// <summary>
/// What the fit minimizes over y = ln v at the knots:
/// <code>Σ loss(weight × residual) + Σ (penalty × (y_(j+1) - y_j))².</code>
/// With smoothing, the loss is Huber's: a square within one tolerance and linear beyond. Without, it is the square.
/// </summary>
internal sealed class Objective(double smoothing)
{
    /// <summary>A unit step of ln v between neighbours costs as much as missing a quote by this many tolerances.</summary>
    private const double PenaltyWithSpreads = 1;
    private const double PenaltyWithoutSpreads = 0.6;

    private readonly double knee = smoothing > 0 ? 1 : double.PositiveInfinity;

    public Target Target { get; set; } = null!;

    public double PenaltySquared => Math.Pow(smoothing * (Target.HasSpreads ? PenaltyWithSpreads : PenaltyWithoutSpreads), 2);

    public double Cost(ReadOnlySpan<double> residuals, ReadOnlySpan<double> logVariances)
    {
        var (loss, roughness, quotes) = (0.0, 0.0, Target.Quotes);
        for (var i = 0; i < residuals.Length; i++)
        {
            var size = Math.Abs(quotes[i].Weight * residuals[i]);
            loss += size > knee ? knee * (2 * size - knee) : size * size;
        }

        for (var j = 1; j < logVariances.Length; j++)
        {
            roughness += (logVariances[j] - logVariances[j - 1]) * (logVariances[j] - logVariances[j - 1]);
        }

        return loss + PenaltySquared * roughness;
    }

    /// <summary>The factor on a weighted residual's square that gives it the slope of the loss.</summary>
    public double Discount(double weightedResidual) => Math.Abs(weightedResidual) > knee ? knee / Math.Abs(weightedResidual) : 1;
}
