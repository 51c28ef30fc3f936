using System.CommandLine;

namespace LvCluster.Cli;

internal static class ServiceCommands
{
    public static Command[] All() => [new ServeCommand()];
}
