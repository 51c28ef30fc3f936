namespace LvCluster;

/// <summary>Quotes, settings or a file that cannot be used. The message says where and why, in words fit for the user.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from a message that names the place and the cause.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>An error in one line of a file.</summary>
    internal static InputException At(string file, long line, string cause) => new($"{file}, line {line}: {cause}");
}
