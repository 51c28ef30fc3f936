namespace LvCluster.MarketData.Conversion;

/// <summary>Forwards between and beyond known ones. They grow at a constant carry from one to the next, and drop by each cash dividend.</summary>
internal sealed class ForwardCurve
{
    /// <summary>In years. Over less, the gap between two forwards is mostly noise, and says little about the carry.</summary>
    private const double ShortestSpan = 0.05;

    private readonly List<KnownForward> known;
    private readonly List<CashDividend> dividends;
    private readonly double[] carries;
    private readonly double carryBefore;
    private readonly double carryAfter;

    /// <param name="known">At least one forward, in order of time. The spot is the forward at 0.</param>
    /// <param name="dividends">Cash dividends, in order of time.</param>
    /// <param name="usualCarry">The rate less the yield, for when the known forwards span too little time.</param>
    public ForwardCurve(List<KnownForward> known, List<CashDividend> dividends, double usualCarry)
    {
        (this.known, this.dividends) = (known, dividends);
        carries = new double[known.Count - 1];
        for (var i = 0; i < carries.Length; i++)
        {
            carries[i] = Carry(known[i], known[i + 1]);
        }

        var (first, last) = (known[0], known[^1]);
        var spansEnough = last.Time - first.Time >= ShortestSpan;
        carryBefore = spansEnough ? Carry(first, known.Find(node => node.Time - first.Time >= ShortestSpan)!) : usualCarry;
        carryAfter = spansEnough ? Carry(known.FindLast(node => last.Time - node.Time >= Math.Max(ShortestSpan, (last.Time - first.Time) / 2))!, last) : usualCarry;
    }

    public bool DropsBy(double time) => dividends.Count > 0 && dividends[0].Time <= time;

    public double At(double time)
    {
        var index = known.FindLastIndex(node => node.Time <= time);
        if (index < 0)
        {
            return (known[0].Forward + Paid(time, known[0].Time, carryBefore)) * Math.Exp(carryBefore * (time - known[0].Time));
        }

        var carry = index < carries.Length ? carries[index] : carryAfter;
        return known[index].Forward * Math.Exp(carry * (time - known[index].Time)) - Paid(known[index].Time, time, carry);
    }

    /// <summary>The dividends after one time and up to another, grown to the second.</summary>
    private double Paid(double start, double end, double carry)
    {
        var sum = 0.0;
        foreach (var dividend in dividends)
        {
            sum += dividend.Time > start && dividend.Time <= end ? dividend.Amount * Math.Exp(carry * (end - dividend.Time)) : 0;
        }

        return sum;
    }

    /// <summary>A fixed point, which contracts by about the dividends' share of the forward.</summary>
    private double Carry(KnownForward from, KnownForward to)
    {
        double carry = 0, previous = double.NaN;
        for (var i = 0; i < 50 && carry != previous; i++)
        {
            (previous, carry) = (carry, Math.Log((to.Forward + Paid(from.Time, to.Time, carry)) / from.Forward) / (to.Time - from.Time));
        }

        return carry;
    }
}

/// <summary>A forward at a time in years, and how far it may be off.</summary>
internal sealed record KnownForward(double Time, double Forward, double Width = 0);
