using System.Data.Common;
using LinqToDB;
using Microsoft.Data.Sqlite;

namespace LvCluster.Coordinator.Book;

/// <summary>A store in one file, for one coordinator.</summary>
internal sealed class SqliteStore : Store
{
    private readonly string connectionString;
    private readonly string pragmas;
    private readonly FileStream ownership;

    public SqliteStore(string path, TimeSpan timeout)
    {
        if (string.IsNullOrWhiteSpace(path) || path == ":memory:" || path.Contains("://", StringComparison.Ordinal) || Directory.Exists(path))
        {
            throw new InputException("the store must be the path of a SQLite file, such as book.db, or a URL such as postgresql://user@host/database.");
        }

        Description = Path.GetFullPath(path);
        ownership = Claim(Description);
        connectionString = new SqliteConnectionStringBuilder { DataSource = Description, DefaultTimeout = (int)Math.Ceiling(timeout.TotalSeconds) }.ToString();

        // FULL syncs the log at each commit, so that what was acknowledged survives a power cut. The busy timeout makes a
        // writer wait its turn in steps from 1 ms, where the driver by itself would sleep for 150 ms.
        pragmas = $"PRAGMA busy_timeout = {(long)timeout.TotalMilliseconds}; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = {64 << 20};";
    }

    public override string Description { get; }

    public override string ProviderName => LinqToDB.ProviderName.SQLiteMS;

    public override DataOptions Connections => new DataOptions()
        .UseConnectionString(ProviderName, connectionString)
        .UseAfterConnectionOpened(connection => Execute(connection, pragmas), (connection, _) => Task.FromResult(Execute(connection, pragmas)));

    protected override string Schema => Tables("integer PRIMARY KEY", "blob");

    /// <summary>Closing the last connection folds the log into the file, which can then be copied alone.</summary>
    public override void Dispose()
    {
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        ownership.Dispose();
    }

    protected override async Task<DbConnection> ConnectAsync(CancellationToken cancellation)
    {
        var connection = new SqliteConnection(connectionString);
        try
        {
            await connection.OpenAsync(cancellation);
            Execute(connection, pragmas + "PRAGMA journal_mode = WAL;");
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>Two processes would each hand out versions of their own. The system frees the lock however this one ends.</summary>
    private static FileStream Claim(string path)
    {
        var lockPath = path + ".lock";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var cause = exception is IOException && File.Exists(lockPath) ? "another lvcluster is using it. Several coordinators need PostgreSQL." : exception.Message;
            throw new InputException($"the store {path} cannot be opened: {cause}", exception);
        }
    }

    private static int Execute(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteNonQuery();
    }
}
