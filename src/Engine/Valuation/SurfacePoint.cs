namespace LvCluster;

/// <summary>Where on a surface to price. Both parts must be named, so they cannot be swapped.</summary>
public readonly record struct SurfacePoint
{
    /// <summary>Years from the valuation date: positive, and at most 100.</summary>
    public required double Expiry { get; init; }

    /// <summary>The strike, in the units of the forward. Positive.</summary>
    public required double Strike { get; init; }
}
