using System.CommandLine;

namespace LvCluster.Cli;

internal static class QuoteCommands
{
    public static Command[] All() => [];
}
