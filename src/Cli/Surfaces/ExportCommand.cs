using System.CommandLine;
using LvCluster.Reports.Exports;

namespace LvCluster.Cli;

/// <summary><c>lvcluster export</c>.</summary>
internal static class ExportCommand
{
    private enum Format
    {
        Quantlib,
        Csv,
        Xlsx,
    }

    public static Command Create()
    {
        var surface = SurfaceCommands.SurfaceArgument();
        var format = SurfaceCommands.Choice<Format>("--format", "JSON for QuantLib's FixedLocalVolSurface, a table of points, or a workbook.");
        var output = new Option<string>("--output", "-o") { HelpName = "FILE", Description = "The file to write.", Required = true };
        format.Required = true;
        var command = new Command("export", "Writes a surface for other systems.") { surface, format, output };
        command.SetAction(parsed =>
        {
            var (source, target) = (parsed.GetRequiredValue(surface), parsed.GetRequiredValue(output));
            var pricer = SurfaceCommands.Open(source);
            if (target.Length > 0 && Path.GetFullPath(target) == Path.GetFullPath(source))
            {
                throw new InputException($"{target} is the surface itself, which an export cannot replace. Choose another name.");
            }

            OutputFile.Write(target, parsed.GetValue(format) switch
            {
                Format.Quantlib => QuantLibExport.Write(pricer),
                Format.Csv => new GridExport(pricer).ToCsv(),
                _ => new GridExport(pricer).ToXlsx(),
            });
        });
        return command.WithExamples("export xlf.json --format xlsx -o xlf.xlsx", "export xlf.json --format quantlib -o xlf-quantlib.json");
    }
}
