namespace LvCluster.Cli;

/// <summary>Messages for the user. They go to standard error, which leaves standard output to the results.</summary>
internal static class Terminal
{
    public static void Note(string message) => Console.Error.WriteLine(Printable(message));

    public static void Warning(string message) => Note($"warning: {message}");

    public static void Error(string message) => Note($"error: {message}");

    /// <summary>Text from a user's file, without the control characters that would steer a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));
}
