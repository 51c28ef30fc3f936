using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace LvCluster.Cli.Tests;

public sealed partial class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(Repository.PathOf("README.md"));

    [Fact]
    public void The_library_example_is_the_sample_and_runs()
    {
        var sample = Path.Combine(AppContext.BaseDirectory, "LvCluster.Library.dll");

        var outcome = Command.Run(new ProcessStartInfo("dotnet", [sample]) { WorkingDirectory = Repository.PathOf("") });

        Assert.Contains($"```csharp\n{File.ReadAllText(Repository.PathOf("samples/Library/Program.cs"))}```", Readme);
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));

        // The quotes at this strike, on the expiries on either side, have vols of 15.82% and 14.93%.
        Assert.InRange(double.Parse(outcome.Output.Split(' ')[^1], CultureInfo.InvariantCulture), 0.1493, 0.1582);
    }

    [Fact]
    public void The_main_job_prints_what_the_readme_shows()
    {
        var shown = Readme.Split("```text\n")[1].Split("\n...")[0].Split('\n');

        var outcome = Command.Lvcluster("calibrate", Repository.PathOf("samples/xlf-2014.csv"));

        Assert.Equal(0, outcome.ExitCode);
        Assert.All(shown, line => Assert.Contains(line, outcome.Output));
    }

    [Fact]
    public void Every_link_in_the_docs_leads_to_a_file()
    {
        var targets =
            from page in Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"))
            from link in RelativeLink().Matches(File.ReadAllText(page))
            select Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)!);

        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), target));
    }

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex RelativeLink();
}
