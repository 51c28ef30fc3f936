using System.CommandLine;

namespace LvCluster.Cli;

internal static class CalibrationCommands
{
    public static Command[] All() => [new CalibrateCommand(), new BenchCommand(), new WorkerCommand()];
}
