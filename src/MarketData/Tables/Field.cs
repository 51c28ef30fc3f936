namespace LvCluster.MarketData.Tables;

/// <summary>What a column can mean.</summary>
internal enum Field
{
    Expiry,
    Days,
    Strike,
    Moneyness,
    Type,
    Bid,
    Ask,
    Price,
    Last,
    ImpliedVol,
    BidVol,
    AskVol,
    Forward,
    Discount,
    Weight,
    Spot,
    Rate,
    DividendYield,
    Underlying,
    Contract,
    Root,
    Exercise,
    Settlement,
    QuoteDate,
    QuoteTime,
    BarrierType,
    Barrier,
}

/// <summary>Whether a column or a row is about the call, the put, or neither in particular.</summary>
internal enum Side : byte
{
    None,
    Call,
    Put,
}
