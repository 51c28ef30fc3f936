namespace LvCluster.Calibration;

/// <summary>
/// Sets aside the quotes that no arbitrage-free surface can reach along with the others. A fit that chased them would
/// spike, and bend their neighbours and the next expiry.
/// </summary>
internal static class Conflicts
{
    /// <summary>Needs no prices from the model, so it runs before the fit.</summary>
    public static void ScreenQuotes(Target[] targets)
    {
        foreach (var target in targets)
        {
            ScreenButterflies(target);
        }

        for (var i = 0; i + 1 < targets.Length; i++)
        {
            ScreenAgainstNextExpiry(targets[i], targets[i + 1]);
        }
    }

    /// <summary>No variance can bring a price below that of the expiry before.</summary>
    public static void ScreenAgainstLastSlice(Target target, ISliceModel model)
    {
        for (var i = 0; i < target.Quotes.Length; i++)
        {
            ref readonly var quote = ref target.Quotes[i];
            if (quote.Steers && quote.TimeValue + (target.HasSpreads ? quote.PriceTolerance : 0) <= model.PreviousTimeValue(quote.LogStrike))
            {
                target.SetAside(i, SetAsideReason.CalendarConflict);
            }
        }
    }

    /// <summary>Sets aside the few quotes that a fit has left far off. Returns whether there were any.</summary>
    public static bool ScreenOutliers(Target target, ReadOnlySpan<double> residuals)
    {
        if (target.IsWidelyMissed(residuals))
        {
            return false;
        }

        var before = target.Steering;
        for (var i = 0; i < residuals.Length; i++)
        {
            if (Math.Abs(residuals[i]) > Target.FarOff)
            {
                target.SetAside(i, SetAsideReason.StrikeConflict);
            }
        }

        return target.Steering < before;
    }

    /// <summary>Of three neighbours that are not convex in the strike, even within their tolerances, the oddest goes.</summary>
    private static void ScreenButterflies(Target target)
    {
        var kept = target.SteeringIndexes();
        for (var middle = 1; middle + 1 < kept.Count; middle++)
        {
            if (IsConvex(target, kept[middle - 1], kept[middle], kept[middle + 1]))
            {
                continue;
            }

            var culprit = middle;
            for (var candidate = middle - 1; candidate <= middle + 1; candidate += 2)
            {
                culprit = BendWithout(target, kept, middle, candidate) < BendWithout(target, kept, middle, culprit) ? candidate : culprit;
            }

            target.SetAside(kept[culprit], SetAsideReason.StrikeConflict);
            kept.RemoveAt(culprit);
            middle = Math.Max(0, middle - 3);
        }
    }

    private static bool IsConvex(Target target, int left, int middle, int right)
    {
        var (low, centre, high) = (Call(left, +1), Call(middle, -1), Call(right, +1));
        return centre.Price <= double.Lerp(low.Price, high.Price, (centre.Strike - low.Strike) / (high.Strike - low.Strike));

        // Over the forward. Where the middle strike is below it these are puts, which are as convex and keep their digits.
        (double Strike, double Price) Call(int index, int side)
        {
            ref readonly var quote = ref target.Quotes[index];
            var strike = target.Smile.Quotes[index].Strike / target.Smile.Forward;
            var intrinsic = Math.Max(0, target.LogStrikes[middle] < 0 ? strike - 1 : 1 - strike);
            return (strike, intrinsic + Math.Sqrt(strike) * (quote.TimeValue + side * quote.PriceTolerance));
        }
    }

    /// <summary>How much the smile's slope turns around one quote, if another is left out.</summary>
    private static double BendWithout(Target target, List<int> kept, int around, int omitted)
    {
        var (bend, slope, last) = (0.0, double.NaN, -1);
        for (var i = Math.Max(0, around - 3); i <= Math.Min(kept.Count - 1, around + 3); i++)
        {
            if (i == omitted)
            {
                continue;
            }

            if (last >= 0)
            {
                var next = Slope(target.Quotes[kept[last]], target.Quotes[kept[i]]);
                (bend, slope) = (double.IsNaN(slope) ? 0 : bend + Math.Abs(next - slope), next);
            }

            last = i;
        }

        return bend;
    }

    /// <summary>A quote that stands out above its neighbours, and above the next expiry where they do not, is the stale one.</summary>
    private static void ScreenAgainstNextExpiry(Target target, Target next)
    {
        var (kept, later) = (target.SteeringIndexes(), next.SteeringIndexes());
        if (kept.Count < 3)
        {
            return;
        }

        var stretch = Math.Sqrt(next.Expiry / target.Expiry);
        for (int i = 0, above = 1; i < kept.Count && above < later.Count; i++)
        {
            var quote = target.Quotes[kept[i]];
            while (above < later.Count - 1 && next.LogStrikes[later[above]] < quote.LogStrike)
            {
                above++;
            }

            ref readonly var left = ref next.Quotes[later[above - 1]];
            ref readonly var right = ref next.Quotes[later[above]];
            var ceiling = stretch * (VolOnLine(left, right, quote.LogStrike) + Math.Max(left.Tolerance, right.Tolerance));
            if (quote.LogStrike >= left.LogStrike && quote.LogStrike <= right.LogStrike && quote.Vol - quote.Tolerance > ceiling)
            {
                var (first, second) = i == 0 ? (1, 2) : i == kept.Count - 1 ? (i - 2, i - 1) : (i - 1, i + 1);
                var expected = VolOnLine(target.Quotes[kept[first]], target.Quotes[kept[second]], quote.LogStrike);
                if (expected < ceiling && quote.Vol - expected > Target.FarOff * quote.Tolerance)
                {
                    target.SetAside(kept[i], SetAsideReason.CalendarConflict);
                }
            }
        }
    }

    private static double Slope(in TargetQuote left, in TargetQuote right) => (right.Vol - left.Vol) / (right.LogStrike - left.LogStrike);

    private static double VolOnLine(in TargetQuote left, in TargetQuote right, double logStrike) => left.Vol + Slope(left, right) * (logStrike - left.LogStrike);
}
