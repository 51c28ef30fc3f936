using LvCluster.MarketData.Tables;
using LvCluster.MarketData.Time;

namespace LvCluster.MarketData.Layouts;

/// <summary>Where a file keeps each part of a quote, and how it writes them. It is settled once for the file, and then only read.</summary>
internal sealed class Layout
{
    /// <summary>Headings that only vendors of US options use.</summary>
    private static readonly string[] AmericanVendorKeys = ["amsetflag", "bid1545", "bideod", "expireunix", "quotereadtime"];

    public Layout(Header header, Header titled, Leg[] legs, ReadOptions options, Notes notes)
    {
        (Header, Legs, Options) = (header, legs, options);
        IsGrid = header != titled;
        var expiry = header.Find(Field.Expiry) ?? header.Find(Field.Days);
        (Expiry, UnitsPerYear) = (expiry?.Column, expiry is null ? 1 : DateReader.UnitsPerYear(expiry));
        Strike = Find(Field.Strike) ?? Find(Field.Moneyness);
        QuoteDate = Find(Field.QuoteDate);
        Dates = new DateReader(header, options.DateOrder, [.. new[] { Expiry, QuoteDate }.OfType<Column>()]);
        Title = Title.Read(titled, Dates, wantsDate: QuoteDate is null, options);
        Valuation = options.ValuationDate is not { } text ? null
            : DateReader.Alone(text, options.DateOrder, "--valuation-date") ?? throw new InputException($"--valuation-date must be a date such as 2026-01-30 or 2026-01-30T16:15, not {Wording.Quoted(text)}.");

        var symbols = legs[0].Symbol;
        var symbol = symbols?.SampleRows().Select(row => ContractSymbol.Parse(symbols[row])).FirstOrDefault(found => found is not null);
        Venue = symbol?.Venue ?? (Array.Exists(AmericanVendorKeys, header.HasKey) ? Venue.UnitedStates : Venue.Unknown);
        SnapshotTime = Aliases.Key(legs[0].Bid?.Name).EndsWith("1545", StringComparison.Ordinal) ? new TimeOnly(15, 45) : null;
        Zone = FindZone();
        Units = new Units(this, notes);
    }

    public Header Header { get; }

    public Table Table => Header.Table;

    public ReadOptions Options { get; }

    /// <summary>One, or two where calls and puts stand side by side.</summary>
    public Leg[] Legs { get; }

    public bool IsGrid { get; }

    /// <summary>Null where only symbols give the expiry.</summary>
    public Column? Expiry { get; }

    public double UnitsPerYear { get; }

    /// <summary>Null where only symbols give the strike.</summary>
    public Column? Strike { get; }

    public Column? QuoteDate { get; }

    public DateReader Dates { get; }

    public Title Title { get; }

    /// <summary>The user's valuation date.</summary>
    public Moment? Valuation { get; }

    public Venue Venue { get; }

    /// <summary>The time of day that the headings state.</summary>
    public TimeOnly? SnapshotTime { get; }

    /// <summary>The zone of the expiries, if the file or the user tells it.</summary>
    public Zone? Zone { get; }

    public Units Units { get; }

    public Column? Find(Field field) => Header.Find(field)?.Column;

    private Zone? FindZone()
    {
        if (Options.TimeZone is { } name)
        {
            return Zone.Find(name) ?? throw new InputException($"--time-zone must be a zone such as America/New_York or UTC, not {Wording.Quoted(name)}.");
        }

        return Venue switch
        {
            Venue.UnitedStates => Zone.NewYork,
            Venue.Crypto => Zone.Utc,
            _ => Expiry!.SampleRows().Take(3).Select(row => DateText.Parse(Expiry[row], DateOrder.MonthFirst)?.Zone).FirstOrDefault(zone => zone is not null),
        };
    }
}
