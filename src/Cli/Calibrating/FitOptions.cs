using System.CommandLine;
using LvCluster.MarketData;

namespace LvCluster.Cli;

/// <summary>The options that say how to fit.</summary>
internal sealed class FitOptions
{
    private readonly Option<string>[] settings =
        [.. FitOptionText.All.Select(option => new Option<string>($"--{option.Name}") { HelpName = option.Placeholder, Description = option.Help })];

    private readonly Option<string> warmStart = new("--warm-start")
    {
        HelpName = "SURFACE.json",
        Description = "Starts from an earlier fit. For a book, the folder of an earlier run.",
    };

    public void AddTo(Command command)
    {
        foreach (var option in settings.Append(warmStart))
        {
            command.Add(option);
        }
    }

    public CalibrationSettings Settings(ParseResult parsed) => FitOptionText.Parse(
        from option in settings
        let text = parsed.GetValue(option)
        where text is not null
        select KeyValuePair.Create(option.Name[2..], text));

    public string? WarmStartPath(ParseResult parsed) => parsed.GetValue(warmStart);

    public LocalVolSurface? WarmStart(ParseResult parsed) => WarmStartPath(parsed) is { } path ? SurfaceFile.Read(path) : null;
}
