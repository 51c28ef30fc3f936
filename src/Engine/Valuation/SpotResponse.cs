using LvCluster.Pricing;

namespace LvCluster.Valuation;

/// <summary>
/// How the normalized time value u answers a move ε of the log-spot under a sticky rule. The out-of-the-money price
/// is D √(F K) u, so its delta is D √(F K) (u/2 + <see cref="Slope"/>) / S and its gamma D √(F K) <see cref="Convexity"/> / S².
/// </summary>
/// <param name="Slope">du/dε.</param>
/// <param name="Convexity">d²u/dε² - u/4.</param>
internal readonly record struct SpotResponse(double Slope, double Convexity)
{
    /// <summary>u(X) keeps its shape, and X = ln(K/F) falls by ε.</summary>
    public static SpotResponse StickyMoneyness(NormalizedPrice price) => new(-price.Slope, price.Density);

    /// <summary>u follows Black's formula at a fixed deviation σ√T.</summary>
    public static SpotResponse StickyStrike(double logStrike, double deviation)
    {
        var ceiling = Black.Ceiling(logStrike);
        var steepness = ceiling * Black.NormalTail(Math.Abs(logStrike) / deviation - deviation / 2) - Black.TimeValue(logStrike, deviation) / 2;
        return new(logStrike > 0 ? steepness : -steepness, Black.Vega(logStrike, deviation) / deviation);
    }

    /// <summary>
    /// X falls by ε, and the variance becomes v(X + ε). Only the second effect is found by differences, from the prices
    /// at the same X on the surfaces of ε = ±<paramref name="bump"/>.
    /// </summary>
    public static SpotResponse StickyLocalVol(NormalizedPrice price, NormalizedPrice up, NormalizedPrice down, double bump) => new(
        -price.Slope + (up.TimeValue - down.TimeValue) / (2 * bump),
        price.Density - (up.Slope - down.Slope) / bump + (up.TimeValue - 2 * price.TimeValue + down.TimeValue) / (bump * bump));
}
