using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Export;
using PehStream.Formats.Runs;
using PehStream.Pipeline;
using PehStream.Pipeline.Planning;

namespace PehStream.Tests.Formats;

/// <summary>
/// What a release stored must open in every later one. Never regenerate these fixtures; add new ones beside them.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixture = Repository.Fixture("format-1");

    private readonly TempFolder _folder = new();

    public StoredFormatTests()
    {
        foreach (string file in Directory.GetFiles(Fixture))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("triggers")]
    [InlineData("injections")]
    [InlineData("records")]
    [InlineData("segments")]
    public async Task A_run_in_format_1_opens_whole(string table) =>
        Assert.Equal(
            File.ReadAllText(_folder[$"{table}.csv"]), await Runs.ExportAsync(_folder.Path, Enum.Parse<TableKind>(table, true)));

    [Fact]
    public async Task A_run_in_format_1_resumes_on_the_same_random_stream()
    {
        await Runs.RunAsync(_folder.Path, "duration=1h");

        Assert.Equal(File.ReadAllText(_folder["triggers-after-1h.csv"]), await Runs.ExportAsync(_folder.Path));
    }

    [Fact]
    public async Task A_resume_keeps_the_format_of_its_run_when_new_runs_have_another()
    {
        var options = new RunOptions { Folder = _folder.Path, Resume = true, Overrides = ["duration=1h"], NewFormatVersion = 99 };

        await Runs.RunAsync(options);

        Assert.Equal(1, (int)JsonNode.Parse(File.ReadAllText(_folder["run.json"]))!["format_version"]!);
        Assert.Equal(File.ReadAllText(_folder["triggers-after-1h.csv"]), await Runs.ExportAsync(_folder.Path));
        Assert.Equal(99, (int)RunPlan.For(options with { Folder = _folder["new"] }).Description.ToJson()["format_version"]!);
    }

    [Fact]
    public void Format_1_is_written_byte_for_byte_as_it_was_stored()
    {
        string stored = Repository.Fixture("format-1/untidy/log.peh");
        using var reader = new LogReader(stored, new OneDetectorCodec(1, new Settings()), withInjections: true);

        using (var writer = new LogWriter(_folder["copy.peh"], new OneDetectorCodec(1, new Settings()), wholeBytes: 0))
        {
            foreach (LogEntry entry in reader.ReadToEnd())
            {
                switch (entry)
                {
                    case LogEntry.Found found: writer.AppendFound([found.Findings]); break;
                    case LogEntry.Ended ended: writer.AppendEnded(ended.Ending); break;
                    default: writer.AppendStarted(); break;
                }
            }
        }

        Assert.Equal(File.ReadAllBytes(stored), File.ReadAllBytes(_folder["copy.peh"]));
    }

    [Fact]
    public void A_later_column_stays_out_of_an_earlier_format()
    {
        Table<Segment> table = new Table<Segment>()
            .With("start", row => row.StartGps, (row, cell) => row with { StartGps = cell })
            .With("end", row => (double?)row.EndGps, (row, cell) => row with { EndGps = cell ?? 0 }, sinceFormat: 2);

        Assert.Equal([1.0], table.InFormat(1).CellsOf(new Segment(1, 2)));
        Assert.Equal([1.0, 2.0], table.InFormat(2).CellsOf(new Segment(1, 2)));
        Assert.Equal(new Segment(1, 0), table.Read(JsonNode.Parse("""{"start": 1}""")!));
    }

    [Fact]
    public async Task Shards_in_format_1_merge() =>
        Assert.Equal(4, (int)(await Tool.JsonAsync("ensemble", "merge", _folder.Path))["runs"]!);
}
