namespace LvCluster.Calibration;

/// <summary>
/// The Jacobian d ln(time value) / d ln(variance at a knot). A model gives it in rows at rising log-strikes, and a quote
/// between two rows takes their linear interpolation. A dense chain thus costs little more than a sparse one.
/// </summary>
internal sealed class Sensitivities
{
    private double[] logStrikes = [];
    private double[] values = [];

    public int Rows { get; private set; }

    public int Knots { get; private set; }

    /// <summary>Where each row is. The rows must span the quotes.</summary>
    public Span<double> LogStrikes => logStrikes.AsSpan(0, Rows);

    /// <summary>Makes room, and sets every derivative to 0.</summary>
    public void Reset(int rows, int knots)
    {
        (Rows, Knots) = (rows, knots);
        Buffers.Reserve(ref logStrikes, rows);
        Buffers.Reserve(ref values, rows * knots);
        values.AsSpan(0, rows * knots).Clear();
    }

    public Span<double> Row(int row) => values.AsSpan(row * Knots, Knots);
}
