using System.CommandLine;
using LvCluster;
using LvCluster.Cli;

var root = new RootCommand("Turns option quotes into an arbitrage-free local volatility surface.");
foreach (var command in (Command[])[.. CalibrationCommands.All(), .. SurfaceCommands.All(), .. QuoteCommands.All(), .. ServiceCommands.All()])
{
    root.Add(command);
}

Examples.AddToHelp(root);

var parsed = root.Parse(args);
if (parsed.Errors.Count > 0)
{
    foreach (var error in parsed.Errors)
    {
        Terminal.Error(error.Message);
    }

    Terminal.Note("Add --help to see the options, with examples.");
    return ExitCode.BadInput;
}

try
{
    // A node needs longer than the default two seconds to leave its cluster after SIGTERM.
    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) });
}
catch (Exception exception)
{
    Terminal.Error(exception is OperationCanceledException ? "stopped before the work was done." : exception.Message);
    return exception is InputException ? ExitCode.BadInput : ExitCode.Failure;
}

/// <summary>Declared here, or ASP.NET Core would make it public.</summary>
internal sealed partial class Program;
