using System.CommandLine;
using System.Text.RegularExpressions;
using PehStream.Core.Configuration;
using PehStream.Formats.Columns;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;

namespace PehStream.Tests.Docs;

public sealed class ManualTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("commands.md")]
    [InlineData("configuration.md")]
    [InlineData("feeds.md")]
    [InlineData("frames.md")]
    [InlineData("network.md")]
    [InlineData("shards.md")]
    [InlineData("tables.md")]
    public Task The_shell_examples_work(string page) => RunExamplesAsync(page);

    [TheoryNeeding(Need.PublicData)]
    [InlineData("catalogs.md")]
    [InlineData("real-data.md")]
    [InlineData("search.md")]
    public Task The_shell_examples_on_real_data_work(string page) => RunExamplesAsync(page);

    [Fact]
    public async Task The_example_with_parts_of_its_own_is_the_one_that_is_compiled_and_it_runs()
    {
        Outcome outcome = await ChildProcess.RunAsync(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "OwnParts.dll")], folder: _folder.Path);

        Assert.Contains(File.ReadAllText(Repository.PathOf("examples/OwnParts/Program.cs")), Blocks("library.md", "csharp"));
        Assert.Equal(
            string.Concat(Enumerable.Range(1, 5).Select(id => $"record {id} at {10 * id} s\n")) + "5 triggers in 60 s\n",
            outcome.Output);
    }

    [Fact]
    public async Task The_example_that_reads_and_fits_a_run_prints_what_the_manual_shows()
    {
        await Runs.RunAsync(_folder.Path, "duration=3d");

        Outcome outcome = await ChildProcess.RunAsync(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "ReadAndFit.dll"), _folder.Path]);

        Assert.Contains(File.ReadAllText(Repository.PathOf("examples/ReadAndFit/Program.cs")), Blocks("library.md", "csharp"));
        Assert.Equal(Blocks("library.md", "text"), outcome.Output);
    }

    [Fact]
    public void Every_column_is_listed_in_its_order()
    {
        IReadOnlyList<ColumnHeading>[] tables =
        [
            RunTables.TemplateTriggers.Headings,
            RunTables.Segments.Headings,
            InjectionTable.OfStrain(["H1"], RunFormats.Newest).Headings,
            NetworkTables.TemplateEvents(["H1"]).Headings,
            NetworkTables.Background.Headings,
        ];

        Assert.All(tables, table =>
            Assert.Matches("(?s)" + string.Join(".*?", table.Select(column => $"`{column.Name}`")), Read("formats.md")));
    }

    [Fact]
    public void Every_setting_is_listed_with_its_default() => Assert.All(SettingKeys.For(new Settings()), key =>
        Assert.Contains($"| `{key.Name}` | {key.Get(new Settings())}", Read("configuration.md")));

    [Fact]
    public void Every_flag_is_listed() => Assert.All(
        PehStream.Cli.Program.Commands().Subcommands.SelectMany(command => command.Options),
        (Option option) => Assert.Contains(option.Name, Read("commands.md")));

    [Fact]
    public void Every_metric_is_listed() => Assert.All(
        File.ReadLines(Repository.Fixture("metrics.txt")).Where(line => line[..6] == "# TYPE"),
        line => Assert.Contains($"`{line.Split(' ')[2]}`", Read("operation.md")));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        string[] pages =
            [.. Directory.GetFiles(Repository.PathOf("docs"), "*.md"), .. Directory.GetFiles(Repository.Root, "*.md")];
        foreach (string page in pages)
        {
            Assert.All(Regex.Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]+)#?([^)]*)\)"), link =>
            {
                string target = Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)!);
                string heading = link.Groups[2].Value.Replace("-", "[- ]");
                Assert.True(Path.Exists(target), target);
                Assert.True(
                    heading == "" || Regex.IsMatch(File.ReadAllText(target).Replace("'", ""), $"(?im)^#+ {heading}$"),
                    link.Value);
            });
        }
    }

    private static string Read(string page) => File.ReadAllText(Repository.PathOf($"docs/{page}"));

    private static string Blocks(string page, string language) =>
        string.Concat(Regex.Matches(Read(page), $"(?s)```{language}\n(.*?)```").Select(block => block.Groups[1].Value));

    private async Task RunExamplesAsync(string page)
    {
        string script = Blocks(page, "sh").Replace("./run.sh run", "./run.sh run --listen off").Replace("./run.sh", "pehstream");

        Outcome outcome = await Tool.ShellAsync($"set -e; PEHSTREAM_DATA='{Repository.Data}'\n{script}", _folder.Path);

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.NotEmpty(outcome.Output);
    }
}
