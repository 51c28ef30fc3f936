using LvCluster.MarketData.Layouts;

namespace LvCluster.MarketData;

/// <summary>Why a contract is not among the quotes.</summary>
internal enum Reason
{
    Unreadable,
    OutsideBounds,
    Expired,
    NoQuote,
    Crossed,
    InTheMoney,
    NoTimeValue,
    Duplicate,
    Adjusted,
}

/// <summary>A contract, or a row that gave none, that was left out.</summary>
internal sealed record SetAside(int Line, Reason Reason, string Cause, Contract? Contract = null)
{
    public override string ToString() => Contract is null ? Cause : $"{Contract} {Cause}";
}

/// <summary>Collects what the user must be told about a file, or about one underlying of a book.</summary>
internal sealed class Notes(string source, string underlying = "")
{
    /// <summary>How many rows of one kind get a message each. The others are named by their lines alone.</summary>
    private const int Detailed = 10;

    /// <summary>In the order of <see cref="Reason"/>.</summary>
    private static readonly string[] Phrases =
        ["unreadable", "priced outside their bounds", "expired", "without a bid or an ask", "crossed", "in the money", "without time value", "repeated", "adjusted for a corporate action"];

    private readonly List<string> warnings = [];

    public List<SetAside> SetAside { get; } = [];

    /// <summary>Warnings that were given for the whole book.</summary>
    public List<string> AlreadySaid { get; init; } = [];

    private string Place => underlying == "" ? source : $"{source} ({underlying})";

    public void Warn(string message)
    {
        if (!AlreadySaid.Contains(message))
        {
            warnings.Add($"{Place}: {message}");
        }
    }

    public void Warn(int line, string message) => warnings.Add(At(line, message));

    public string At(int line, string message) => $"{Place}, line {line}: {message}";

    public InputException Error(int line, string cause) => new(At(line, cause));

    public void Drop(int line, Reason reason, string cause) => SetAside.Add(new(line, reason, cause));

    public void Drop(Contract contract, Reason reason, string cause) => SetAside.Add(new(contract.Line, reason, cause, contract));

    /// <summary>The error for an underlying whose every row was set aside.</summary>
    public InputException NothingLeft(int headerLine, string advice = "") => SetAside.MinBy(item => (item.Reason, item.Line)) is { } first
        ? Error(first.Line, $"{first}. No usable quote is left ({Counts()}).{advice}")
        : Error(headerLine, "there are no quotes below the header.");

    /// <summary>The warnings, then every row that is unreadable or outside its bounds, then the counts.</summary>
    public List<string> Finish()
    {
        List<string> messages = [.. warnings];
        for (var reason = Reason.Unreadable; reason <= Reason.OutsideBounds && SetAside.Exists(item => item.Reason <= Reason.OutsideBounds); reason++)
        {
            var named = SetAside.FindAll(item => item.Reason == reason);
            named.Sort((one, other) => one.Line - other.Line);
            messages.AddRange(named.Take(Detailed).Select(item => At(item.Line, $"{item}; skipped.")));
            if (named.Count > Detailed)
            {
                messages.Add($"{Place}: also {Phrases[(int)reason]}: {Ranges([.. named.Skip(Detailed).Select(item => item.Line).Distinct()])}.");
            }
        }

        if (SetAside.Count > 1 || SetAside.Exists(item => item.Reason > Reason.OutsideBounds))
        {
            messages.Add($"{Place}: {Wording.Count(SetAside.Count)} set aside: {Counts()}. `lvcluster import --set-aside` lists each.");
        }

        return messages;
    }

    private static string Ranges(List<int> lines) => (lines.Count == 1 ? "line " : "lines ") + string.Join(", ", lines
        .Select((line, index) => (Line: line, Run: line - index))
        .GroupBy(item => item.Run, item => item.Line)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private string Counts() =>
        string.Join(", ", Phrases.Select((phrase, reason) => SetAside.Count(item => item.Reason == (Reason)reason) is > 0 and var count ? $"{Wording.Count(count)} {phrase}" : null).OfType<string>());
}
