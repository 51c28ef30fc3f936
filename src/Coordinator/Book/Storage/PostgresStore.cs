using System.Data.Common;
using System.Text.RegularExpressions;
using System.Web;
using LinqToDB;
using Npgsql;

namespace LvCluster.Coordinator.Book;

/// <summary>A store in PostgreSQL, which several coordinators can share.</summary>
internal sealed partial class PostgresStore : Store
{
    /// <summary>Leaves room for several coordinators in the server's default of 100.</summary>
    private const int MaxConnections = 16;

    private readonly NpgsqlDataSource source;

    public PostgresStore(string location, TimeSpan timeout, bool isClustered)
    {
        var settings = Parse(location);
        var seconds = (int)Math.Clamp(Math.Ceiling(timeout.TotalSeconds), 1, 1024);
        (string Key, object Value)[] defaults =
        [
            ("Timeout", seconds), ("Command Timeout", seconds), ("Maximum Pool Size", MaxConnections), ("Application Name", "lvcluster"),
            ("GSS Encryption Mode", GssEncryptionMode.Disable),
        ];
        foreach (var (key, value) in defaults.Where(entry => !settings.ShouldSerialize(entry.Key)))
        {
            settings[key] = value;
        }

        Description = $"postgresql://{settings.Host}:{settings.Port}/{settings.Database}";
        source = NpgsqlDataSource.Create(settings);
    }

    public override string Description { get; }

    public override string ProviderName => LinqToDB.ProviderName.PostgreSQL95;

    public override DataOptions Connections => new DataOptions().UseProvider(ProviderName).UseConnectionFactory(_ => source.CreateConnection());

    protected override string CreationLock => "DO $$ BEGIN PERFORM pg_advisory_xact_lock(hashtext('lvcluster_store')); END $$;";

    public static bool Recognizes(string location) => Url().IsMatch(location) || HostKeyword().IsMatch(location);

    /// <summary>Reads a URL as libpq writes it, or Npgsql's <c>Host=...;Database=...</c>.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string location)
    {
        try
        {
            return Url().IsMatch(location) ? FromUrl(new Uri(location)) : new NpgsqlConnectionStringBuilder(location);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The location itself may hold a password, so it is not repeated.
            throw new InputException($"the store is not a valid PostgreSQL URL or connection string: {exception.Message}");
        }
    }

    public override void Dispose() => source.Dispose();

    protected override async Task<DbConnection> ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            return await source.OpenConnectionAsync(cancellation);
        }
        catch (System.Net.Sockets.SocketException unknownHost)
        {
            // A container's name does not resolve until it has started, so this too is worth waiting for.
            throw new NpgsqlException(unknownHost.Message, unknownHost);
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        var user = url.UserInfo.Split(':', 2);
        (string Key, string? Value)[] parts =
        [
            ("Host", url.IdnHost), ("Port", url.Port > 0 ? $"{url.Port}" : null), ("Database", url.AbsolutePath.TrimStart('/')),
            ("Username", user[0]), ("Password", user.ElementAtOrDefault(1)),
        ];
        foreach (var (key, value) in parts.Where(part => !string.IsNullOrEmpty(part.Value)))
        {
            settings[key] = Uri.UnescapeDataString(value!);
        }

        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            settings[NpgsqlKeyword(key)] = key == "sslmode" ? query[key]!.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return string.IsNullOrEmpty(settings.Host) ? throw new ArgumentException("it names no host.") : settings;
    }

    private static string NpgsqlKeyword(string libpqKeyword) => libpqKeyword switch
    {
        "user" => "Username",
        "dbname" => "Database",
        "connect_timeout" => "Timeout",
        "sslrootcert" => "Root Certificate",
        "sslcert" => "SSL Certificate",
        _ => libpqKeyword.Replace('_', ' '),
    };

    [GeneratedRegex("^postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"(^|;)\s*(host|server)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex HostKeyword();
}
