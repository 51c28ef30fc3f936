using System.Globalization;

namespace LvCluster.Server.Http;

/// <summary>A name that a route's query may have. The one list serves to refuse misspelt names and to document the route.</summary>
internal sealed record QueryOption(string Name, string Help)
{
    /// <summary>Its value, or null if it is absent.</summary>
    public string? In(HttpRequest request) => request.Query[Name] switch
    {
        [] => null,
        [var text] => text,
        _ => throw new InputException($"{Name} is given more than once."),
    };

    /// <summary>Its value as parsed, or null if it is absent.</summary>
    public T? In<T>(HttpRequest request, Func<string, T?> parse, string expected)
        where T : struct => In(request) is { } text ? parse(text) ?? throw new InputException($"{Name} must be {expected}, not '{text}'.") : null;

    public bool FlagIn(HttpRequest request) => In<bool>(
        request,
        text => text.ToLowerInvariant() switch { "true" or "1" or "" => true, "false" or "0" => false, _ => null },
        "true or false") ?? false;

    public long? CountIn(HttpRequest request) =>
        In<long>(request, text => long.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0 ? count : null, "a whole number from 1");

    /// <summary>The plus of an offset arrives as a space unless the client escapes it.</summary>
    public DateTimeOffset? TimeIn(HttpRequest request) => In<DateTimeOffset>(
        request,
        text => DateTimeOffset.TryParseExact(
            text is [_, _, _, _, _, _, _, _, _, _, _, .. var clock] ? $"{text[..10]}T{clock.Replace(' ', '+')}" : text,
            ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time) ? time : null,
        "a time such as 2026-01-30T15:45:00Z");
}

internal static class QueryOptions
{
    /// <summary>Declares a route's options, and refuses any other, which would otherwise be silently ignored.</summary>
    public static RouteHandlerBuilder WithQuery(this RouteHandlerBuilder route, params QueryOption[] options)
    {
        var names = options.Select(option => option.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return route.WithMetadata(options).ProducesProblems(StatusCodes.Status400BadRequest).AddEndpointFilter((call, next) =>
            call.HttpContext.Request.Query.Keys.FirstOrDefault(name => !names.Contains(name.Replace('_', '-'))) is { } unknown
                ? throw new InputException($"'{unknown}' is not an option here. The options are {string.Join(", ", names)}.")
                : next(call));
    }

    /// <summary>The names and values in the query that a parser knows. Only <c>column</c> may be repeated.</summary>
    public static IEnumerable<KeyValuePair<string, string>> OptionsOf(this HttpRequest request, Func<string, bool> knows) =>
        request.Query.Where(option => knows(option.Key)).SelectMany(option => option.Value.Count > 1 && option.Key != "column"
            ? throw new InputException($"{option.Key} is given more than once.")
            : option.Value.Select(text => KeyValuePair.Create(option.Key, text ?? "")));

    public static TBuilder ProducesProblems<TBuilder>(this TBuilder route, params int[] statuses)
        where TBuilder : IEndpointConventionBuilder =>
        route.WithMetadata([.. statuses.Select(status => new ProducesResponseTypeMetadata(status, typeof(Problem), [Problem.ContentType]))]);
}
