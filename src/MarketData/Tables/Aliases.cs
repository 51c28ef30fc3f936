namespace LvCluster.MarketData.Tables;

/// <summary>The headings by which each field is known. To read another vendor's files, add its headings here.</summary>
internal static class Aliases
{
    /// <summary>In the order of <see cref="Field"/>. The standard name comes first, and where a file has several the earliest wins.</summary>
    private static readonly string[] Lists =
    [
        "expiry expire_unix expiration_timestamp expiry_timestamp expiration expiration_date expiry_date exp_date exdate expire_date option_expiration"
            + " maturity maturity_date expiries expirations maturities expir_date expiry_dt last_trade_date_or_contract_month expires exp tenor tenors term time_to_expiry time_to_maturity"
            + " time_to_expiration ttm tte tau years year_fraction t",
        "days dte days_to_expiry days_to_expiration days_to_maturity expiry_days maturity_days",
        "strike strike_price strikes exercise_price option_strike strike_pr strk k",
        "moneyness relative_strike strike_pct strike_percent spot_moneyness forward_moneyness",
        "type option_type call_put put_call cp_flag call_or_put put_or_call opt_type option_typ contract_type option_right right cp pc kind side flag",
        "bid bid_1545 best_bid best_bid_price bid_price bid_px px_bid option_bid bid_eod close_bid closing_bid bid1_price bid_px_00 bp",
        "ask ask_1545 best_offer best_ask best_ask_price ask_price ask_px px_ask option_ask offer offer_price ask_eod close_ask closing_ask ask1_price ask_px_00 ap",
        "price option_price premium mid mid_price midpoint px_mid mean_price mark mark_price market_price settle settle_price settle_pr settlement_price",
        "last last_price last_sale px_last ltp close close_price",
        "implied_vol implied_volatility implied_vols iv mid_iv mid_vol iv_mid mark_iv impl_volatility impl_vol imp_vol ivol ivm implied_volatility_1545"
            + " volatility black_vol sigma vols vol",
        "bid_vol bid_iv iv_bid vol_bid bid_implied_vol bid_implied_volatility bid_volatility",
        "ask_vol ask_iv iv_ask vol_ask ask_implied_vol ask_implied_volatility ask_volatility offer_vol",
        "forward forward_price fwd fwd_price forwards implied_forward imp_fwd futures_price future_price f",
        "discount discount_factor df",
        "weight weights",
        "spot spot_price active_underlying_price_1545 active_underlying_price underlying_price underlying_last underlying_close stock_price_close stock_price"
            + " underlying_last_price und_price spot_px index_price current_price regular_market_price s0 s",
        "rate risk_free_rate interest_rate zero_rate r",
        "dividend_yield div_yield q",
        "underlying underlying_symbol underlying_ticker underlying_name underlier ticker act_symbol symbol secid",
        "contract contract_symbol option_symbol instrument_name contract_name occ_symbol osi_symbol option_ticker option_root contract_id inst_id opra instrument option",
        "root root_symbol trading_class",
        "exercise exercise_style style exercise_type option_style",
        "settlement am_settlement am_set_flag settlement_time",
        "quote_date quote_unixtime quote_datetime quote_readtime valuation_date as_of as_of_date data_date pricing_date snapshot_time snapshot_date timestamp"
            + " quote_timestamp regular_market_time ts_recv ts datetime date bid_date trade_date updated creation_timestamp",
        "quote_time time",
        "barrier_type barrier_kind",
        "barrier barrier_level barrier_price",
    ];

    private static readonly Dictionary<string, (Field Field, int Rank)> ByKey = Index();

    /// <summary>The names that <c>--column</c> accepts.</summary>
    public static IEnumerable<string> StandardNames => Enum.GetValues<Field>().Select(StandardName);

    public static string StandardName(Field field) => Lists[(int)field].Split(' ', 2)[0];

    /// <summary>A name without its case, spaces and punctuation.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new char[name.Length];
        var length = 0;
        foreach (var letter in name)
        {
            if (char.IsLetterOrDigit(letter))
            {
                key[length++] = char.ToLowerInvariant(letter);
            }
        }

        return new string(key, 0, length);
    }

    public static (Field Field, int Rank)? Find(string key) => ByKey.TryGetValue(key, out var found) ? found : null;

    /// <summary>The side that a cell of a type column names.</summary>
    public static Side SideOf(ReadOnlySpan<char> text) => (text is [var letter] ? letter : default) switch
    {
        'C' or 'c' => Side.Call,
        'P' or 'p' => Side.Put,
        _ => Key(text) switch
        {
            "c" or "call" or "calls" or "ce" => Side.Call,
            "p" or "put" or "puts" or "pe" => Side.Put,
            _ => Side.None,
        },
    };

    private static Dictionary<string, (Field, int)> Index()
    {
        var index = new Dictionary<string, (Field, int)>();
        for (var field = 0; field < Lists.Length; field++)
        {
            foreach (var alias in Lists[field].Split(' '))
            {
                index.Add(Key(alias), ((Field)field, index.Count));
            }
        }

        return index;
    }
}
