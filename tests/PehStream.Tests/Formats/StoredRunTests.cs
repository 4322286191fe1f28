using System.Buffers;
using System.Text.Json.Nodes;
using MessagePack;
using PehStream.Core.Records;
using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Pipeline;
using PureHDF;

namespace PehStream.Tests.Formats;

/// <summary>
/// Runs and exports as the first release stored them. Beside each run are its tables, and in <c>resumed</c> the tables
/// that the same release made of it on a resume. Never regenerate these fixtures; add new ones beside them.
/// </summary>
public sealed class StoredRunTests : IDisposable
{
    private static readonly TableKind[] ResumedTables = [TableKind.Triggers, TableKind.Injections, TableKind.Segments];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("killed")]
    [InlineData("untidy")]
    [InlineData("strain")]
    [InlineData("float32")]
    public async Task A_stored_run_opens_whole(string name)
    {
        string run = Runs.Restore(name, _folder);

        foreach (TableKind table in Runs.TablesOfOneDetector)
        {
            Assert.Equal(Stored(name, $"{table}.csv"), await Runs.ExportAsync(run, table));
        }

        Assert.Equal(Runs.Triggers(run).Count, (int)(await Tool.JsonAsync("fit", run))["events"]!);
    }

    [Theory]
    [InlineData("killed", "20m")]
    [InlineData("untidy", "20m")]
    [InlineData("float32", "forever")]
    public async Task A_stored_run_resumes_to_the_same_bytes(string name, string duration)
    {
        string run = Runs.Restore(name, _folder);
        FrozenInputs.WriteSamples(_folder["samples.f32"]);

        await Runs.RunAsync(run, $"duration={duration}", "speed=max");

        foreach (TableKind table in ResumedTables)
        {
            Assert.Equal(Stored(name, $"resumed/{table}.csv"), await Runs.ExportAsync(run, table));
        }
    }

    [Fact]
    public async Task A_stored_strain_run_keeps_its_rows_and_finds_the_later_chirps()
    {
        string run = Runs.Restore("strain", _folder);
        StrainFiles.Write(_folder["strain.hdf5"], FrozenInputs.Strain());
        FrozenInputs.WriteTemplate(_folder["template.hdf5"], FrozenInputs.Chirp());
        string[][] expected = [.. Stored("strain", "resumed/triggers.csv").Trim().Split('\n').Skip(1).Select(Cells)];

        List<string> notices = [];
        string stoppedGps =
            $"{new RunFolder(run).ReadDescription().Settings.ToGps(Runs.Findings(run)[^1].Checkpoint.Total.Sample):F2}";
        await Runs.RunAsync(
            new RunOptions { Folder = run, Resume = true, Overrides = ["duration=forever"], OnNotice = notices.Add });

        // The fixture's later rows are those of the filter that stored it, which weighed the noise another way.
        List<Trigger> triggers = Runs.Triggers(run);
        Assert.Single(notices, notice => notice.Contains($"goes on with the new filter from GPS {stoppedGps}"));
        Assert.StartsWith(Stored("strain", "triggers.csv"), await Runs.ExportAsync(run));
        Assert.Equal(expected.Length, triggers.Count);
        Assert.All(triggers, (trigger, i) => Assert.Equal(Number(expected[i][1]), trigger.TimeGps, 0.002));
        Assert.All(triggers, (trigger, i) => Expect.Relative(Number(expected[i][5]), trigger.Snr, 0.03));
        Assert.StartsWith(Stored("strain", "segments.csv").Split('\n')[0], await Runs.ExportAsync(run, TableKind.Segments));
        Assert.Equal(1, new RunFolder(run).ReadDescription().FormatVersion);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("jsonl")]
    public async Task A_stored_export_with_marks_fits_like_its_run(string format)
    {
        JsonNode table = await Tool.JsonAsync("fit", Repository.Fixture($"format-1/untidy/marks.{format}"));
        JsonNode run = await Tool.JsonAsync("fit", Runs.Restore("untidy", _folder));

        Assert.Equal((15, 539.2998), ((int)table["events"]!, Math.Round((double)table["live_seconds"]!, 4)));
        Assert.Equal($"{run["records"]}", $"{table["records"]}");
        Assert.Empty(table["warnings"]!.AsArray());
    }

    [Fact]
    public async Task A_stored_export_in_MessagePack_holds_the_messages_of_its_run()
    {
        await using FileStream file = File.OpenRead(Repository.Fixture("format-1/untidy/marks.msgpack"));
        using var reader = new MessagePackStreamReader(file);

        List<FeedMessage?> messages = [];
        await foreach (ReadOnlySequence<byte> bytes in ReadAllAsync(reader))
        {
            messages.Add(FeedMessage.Parse(MessagePackSerializer.ConvertToJson(bytes), "marks.msgpack"));
        }

        Assert.Equal("L1", Assert.IsType<FeedMessage.Run>(messages[0]).Description.Settings.Detector.Ifo);
        Assert.Equal(
            Runs.Triggers(Runs.Restore("untidy", _folder)),
            messages.OfType<FeedMessage.Triggered>().Select(each => each.Trigger));
        Assert.Equal(new FeedMessage.End(IsComplete: true), messages[^1]);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("jsonl")]
    [InlineData("msgpack")]
    public async Task A_stored_run_still_exports_the_same_marks(string format)
    {
        await Tool.OutputAsync("export", Runs.Restore("untidy", _folder), "--marks", "--out", _folder[$"marks.{format}"]);

        Assert.Equal(
            File.ReadAllBytes(Repository.Fixture($"format-1/untidy/marks.{format}")),
            File.ReadAllBytes(_folder[$"marks.{format}"]));
    }

    [Fact]
    public async Task A_stored_export_in_HDF5_holds_what_its_run_exports_today()
    {
        static string Contents(string path)
        {
            using var file = H5File.OpenRead(path);
            IH5Dataset table = file.Dataset("triggers");
            IEnumerable<object> cells = table.Read<Dictionary<string, object>[]>().SelectMany(row => row.Values);
            return string.Join(
                ' ', [table.Attribute("run").Read<string>(), table.Attribute("live_seconds").Read<double>(), .. cells]);
        }

        await Tool.OutputAsync("export", Runs.Restore("untidy", _folder), "--marks", "--out", _folder["marks.hdf5"]);

        Assert.Contains("L1", Contents(_folder["marks.hdf5"]));
        Assert.Equal(Contents(Repository.Fixture("format-1/untidy/marks.hdf5")), Contents(_folder["marks.hdf5"]));
    }

    private static async IAsyncEnumerable<ReadOnlySequence<byte>> ReadAllAsync(MessagePackStreamReader reader)
    {
        while (await reader.ReadAsync(CancellationToken.None) is { } bytes)
        {
            yield return bytes;
        }
    }

    private static string Stored(string run, string file) =>
        File.ReadAllText(Repository.Fixture($"format-1/{run}/{file.ToLowerInvariant()}"));

    private static string[] Cells(string line) => line.Split(',');

    private static double Number(string cell) => (double)JsonNode.Parse(cell)!;
}
