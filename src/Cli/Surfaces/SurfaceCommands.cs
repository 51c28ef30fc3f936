using System.CommandLine;

namespace LvCluster.Cli;

internal static class SurfaceCommands
{
    public static Command[] All() => [];
}
