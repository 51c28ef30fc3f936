using LvCluster.Calibration;
using LvCluster.Surfaces;
using LvCluster.Vectors;
using LvCluster.Work;

namespace LvCluster.Laplace;

/// <summary>The default method, as the calibration sees it: one <see cref="TimeStep{T}"/> for each trial variance.</summary>
internal sealed class ExactModel<T> : ISliceModel
    where T : unmanaged, ILanes<T>
{
    /// <summary>With at most this many quotes for each knot, every quote is an edge. Denser quotes are read inside the cells.</summary>
    private const double SparseQuotes = 1.5;

    private readonly TimeStep<T> step = new(Accuracy.Fitting);
    private readonly Jacobian<T> jacobian;
    private Distribution start = Distribution.Initial;
    private double startTime;
    private double expiry;
    private double[] logStrikes = [];
    private VarianceCurve? variance;
    private bool hasMesh;
    private bool priced;

    public ExactModel() => jacobian = new(step);

    public IReadOnlyList<Regime> Regimes => [];

    public void BeginSlice(double expiry, double[] logStrikes)
    {
        // The hand-over waits until here, since the last slice needs none.
        if (priced)
        {
            (start, startTime) = (step.End(), this.expiry);
        }

        (this.expiry, this.logStrikes, hasMesh, priced) = (expiry, logStrikes, false, false);
    }

    public double PreviousTimeValue(double logStrike) => start.TimeValue(logStrike);

    public Trial Propose(VarianceCurve variance)
    {
        this.variance = variance;
        if (!hasMesh || !step.Repeat(variance))
        {
            var breaks = Sorted.Union(Sorted.Union(variance.Knots, [0]), logStrikes.Length <= SparseQuotes * variance.Knots.Length ? logStrikes : []);
            hasMesh = step.Begin(start, expiry - startTime, variance, breaks);
        }

        return step.Trial;
    }

    public void Price(Span<double> timeValues)
    {
        if (!hasMesh)
        {
            timeValues.Fill(double.NaN);
            return;
        }

        step.Match();
        var edges = step.Mesh.Edges;
        Piece piece = default;
        for (int quote = 0, edge = 0, reconstructed = -1; quote < logStrikes.Length; quote++)
        {
            var logStrike = logStrikes[quote];
            while (edge < edges.Length - 1 && edges[edge] < logStrike)
            {
                edge++;
            }

            if (logStrike == edges[edge] || logStrike < edges[0] || logStrike > edges[^1])
            {
                timeValues[quote] = logStrike == edges[edge] ? step.TimeValue(edge) : 0;
                continue;
            }

            if (reconstructed != edge)
            {
                step.Reconstruct(edge - 1, new Span<Piece>(ref piece));
                reconstructed = edge;
            }

            timeValues[quote] = piece.TimeValueAt(Piece.Position(logStrike, edges[edge - 1], edges[edge]));
        }
    }

    public void Differentiate(Sensitivities sensitivities)
    {
        var edges = step.Mesh.Edges;
        var first = Math.Max(0, Sorted.CountBelow(edges, Math.BitIncrement(logStrikes[0])) - 1);
        var last = Math.Min(edges.Length - 1, Sorted.CountBelow(edges, logStrikes[^1]));
        sensitivities.Reset(last - first + 1, variance!.Knots.Length);
        edges[first..(last + 1)].CopyTo(sensitivities.LogStrikes);
        jacobian.Compute(variance, first, sensitivities);
        for (var edge = first; edge <= last; edge++)
        {
            var scale = 1 / Target.AboveNoise(step.TimeValue(edge));
            foreach (ref var derivative in sensitivities.Row(edge - first))
            {
                derivative *= scale;
            }
        }
    }

    public void EndSlice() => priced = true;
}
