using LvCluster.MarketData.Layouts;
using LvCluster.MarketData.Tables;

namespace LvCluster.MarketData.Conversion;

/// <summary>The contracts of one expiry, in order of strike, on their way to a smile.</summary>
internal sealed class Chain(double years, List<Contract> contracts)
{
    public double Years => years;

    public List<Contract> Contracts => contracts;

    /// <summary>The calls and puts that have prices and share a strike.</summary>
    public List<(Contract Call, Contract Put)> Pairs { get; set; } =
    [
        .. contracts.Zip(contracts.Skip(1)).Where(pair => pair is ({ Side: Side.Call, Price: not null }, { Side: Side.Put, Price: not null }) && pair.First.Strike == pair.Second.Strike),
    ];

    // What is given wins over put-call parity.
    public double? GivenForward { get; set; }

    public double? GivenDiscount { get; init; }

    public double? GivenYield { get; init; }

    // A file's rates are often round numbers or placeholders, so they serve only where parity is silent.
    public double? ListedRate { get; init; }

    public double? ListedYield { get; init; }

    /// <summary>The rate less the dividend yield.</summary>
    public double Carry => Rate - (GivenYield ?? ListedYield ?? 0);

    public double Forward { get; set; }

    public double Discount { get; set; } = 1;

    public double Rate => -Math.Log(Discount) / years;

    public int Line => contracts[0].Line;

    public override string ToString() => contracts[0].Expiry.ToString();
}
