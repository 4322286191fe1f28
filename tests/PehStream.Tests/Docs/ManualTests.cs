using System.CommandLine;
using System.Text.RegularExpressions;
using PehStream.Core.Configuration;
using PehStream.Formats.Columns;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using Deserializer = YamlDotNet.Serialization.Deserializer;

namespace PehStream.Tests.Docs;

public sealed class ManualTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void No_command_hides_from_the_tests_in_a_block_that_they_do_not_run() => Assert.All(Manual.Pages, page =>
        Assert.DoesNotMatch(@"(?m)^ *(\./run\.sh|pehstream|sbatch)\b", Manual.TextOf(page, "text", "shell", "")));

    [Fact]
    public void Every_command_within_a_sentence_has_flags_that_exist() => Assert.All(Manual.Pages, page =>
        Assert.All(Regex.Matches(Manual.Read(page), @"(?<!`)`\./run\.sh (?!test|ARGS)([^`]+)`"), command =>
            Assert.Empty(PehStream.Cli.Program.Commands().Parse(command.Groups[1].Value).Errors)));

    [Fact]
    public void The_code_in_the_guide_to_fitters_is_that_of_the_examples()
    {
        Block loop = Assert.Single(Manual.BlocksOf("docs/guides/fitter.md"), block => block.Language == "python");

        Assert.Contains(loop.Text, Manual.Read("examples/fitter.py"));
        Assert.Equal(Manual.Read("examples/FollowRun/Program.cs"), Manual.TextOf("docs/guides/fitter.md", "csharp"));
    }

    [Fact]
    public void Every_picture_is_shown_on_a_page_and_is_made_by_the_script() => Assert.All(
        Directory.GetFiles(Repository.PathOf("docs/pictures"), "*.png").Select(Path.GetFileNameWithoutExtension),
        name =>
        {
            Assert.Contains(Manual.Pages, page => Manual.Read(page).Contains($"pictures/{name}.png)", StringComparison.Ordinal));
            Assert.Matches($"\"{name}(\\.png)?\"", Manual.Read("docs/pictures/make.py"));
        });

    [Fact]
    public void The_citation_names_this_version() => Assert.Equal(
        RunDescription.CurrentProductVersion,
        new Deserializer().Deserialize<Dictionary<string, object>>(Manual.Read("CITATION.cff"))["version"]);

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
        foreach (string page in Manual.Pages.Select(Repository.PathOf))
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

    private static string Read(string page) => Manual.Read($"docs/{page}");

    private static string Blocks(string page, string language) => Manual.TextOf($"docs/{page}", language);
}
