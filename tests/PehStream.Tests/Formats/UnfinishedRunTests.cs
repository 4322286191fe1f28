using System.Text.Json.Nodes;
using PehStream.Formats.Runs;

namespace PehStream.Tests.Formats;

/// <summary>A part of a run can be read, but never passes for the whole.</summary>
public sealed class UnfinishedRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("cut between frames")]
    [InlineData("cut inside a frame")]
    [InlineData("zeroed")]
    public async Task Export_and_fit_say_that_the_run_did_not_end_and_how_far_it_got(string fault)
    {
        string run = Runs.Restore("untidy", _folder);
        string path = new RunFolder(run).LogPath;
        byte[] log = File.ReadAllBytes(path);
        int kept = FrameEnd(path, frames: 6);
        File.WriteAllBytes(path, fault switch
        {
            "cut between frames" => log[..kept],
            "cut inside a frame" => log[..(kept + 30)],
            _ => [.. log[..kept], .. new byte[log.Length - kept]],
        });
        long reachedGps = 1_400_000_000 + (Runs.Findings(run)[^1].Checkpoint.Total.Sample / 1024);

        Outcome export = await Tool.RunAsync("export", run);
        JsonNode fit = await Tool.JsonAsync("fit", run);

        Assert.Equal((0, await Runs.ExportAsync(run)), (export.ExitCode, export.Output));
        Assert.All([export.Errors, (string)fit["warnings"]![0]!], warning =>
        {
            Assert.Contains("did not end", warning);
            Assert.Contains($"GPS {reachedGps}", warning);
            Assert.Contains("of its 10.02 min", warning);
            Assert.Equal(fault != "cut between frames", warning.Contains("bytes", StringComparison.Ordinal));
        });
    }

    [Fact]
    public async Task A_log_cut_back_to_an_earlier_ending_did_not_end_either()
    {
        await Runs.RunAsync(_folder.Path, "duration=1h");
        byte[] shorter = File.ReadAllBytes(_folder["log.peh"]);
        await Runs.RunAsync(_folder.Path, "duration=2h");
        Assert.Empty((await Tool.RunAsync("export", _folder.Path)).Errors);

        _folder.Write("log.peh", shorter);

        Outcome export = await Tool.RunAsync("export", _folder.Path, "--marks");
        Assert.Contains("did not end", export.Errors);
        Assert.DoesNotContain("\"end\"", export.Output);
    }

    [Fact]
    public async Task Stray_bytes_after_a_run_that_reached_its_duration_take_nothing_from_it()
    {
        string run = Runs.Restore("untidy", _folder);
        File.AppendAllBytes(new RunFolder(run).LogPath, new byte[100]);

        Assert.Equal(new Outcome(0, await Runs.ExportAsync(run), ""), await Tool.RunAsync("export", run, "--follow"));
    }

    [Fact]
    public async Task A_fit_says_how_many_triggers_a_condition_or_an_empty_table_leaves_out()
    {
        string table = Repository.Fixture("format-1/untidy/marks.csv");
        string empty = _folder.Write("empty.csv", string.Join('\n', File.ReadLines(table).Where(line => !char.IsDigit(line[0]))));

        Assert.Contains("6 trigger ids are missing", $"{(await Tool.JsonAsync("fit", table, "--where", "id>6"))["warnings"]}");
        Assert.Contains("15 trigger ids are missing", $"{(await Tool.JsonAsync("fit", empty))["warnings"]}");
    }

    [Fact]
    public async Task An_empty_log_did_not_end()
    {
        string run = Runs.Restore("untidy", _folder);
        File.WriteAllBytes(new RunFolder(run).LogPath, []);

        Assert.Contains("did not end", (await Tool.RunAsync("export", run)).Errors);
        Assert.Contains("did not end", await Tool.OutputAsync("fit", run));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("jsonl")]
    public async Task A_fit_of_an_export_that_was_cut_short_says_so(string format)
    {
        string[] lines = File.ReadAllLines(Repository.Fixture($"format-1/untidy/marks.{format}"));

        JsonNode fit = await Tool.JsonAsync("fit", _folder.Write("cut.txt", string.Join('\n', lines[..^6])));

        Assert.Contains("did not end", (string)fit["warnings"]![0]!);
    }

    [Theory]
    [InlineData("7,")]
    [InlineData("15,")]
    public async Task A_fit_of_an_export_that_lacks_a_trigger_says_so(string id)
    {
        IEnumerable<string> lines = File.ReadLines(Repository.Fixture("format-1/untidy/marks.csv"))
            .Where(line => !line.StartsWith(id, StringComparison.Ordinal));

        JsonNode fit = await Tool.JsonAsync("fit", _folder.Write("holed.csv", string.Join('\n', lines)));

        Assert.Contains("1 trigger ids are missing", $"{fit["warnings"]}");
    }

    // An export from the first release kept the whole mark of the stretch in which --after fell.
    [Fact]
    public async Task A_table_whose_marks_reach_back_before_its_first_trigger_starts_its_live_time_there()
    {
        string[] lines = File.ReadAllLines(Repository.Fixture("format-1/untidy/marks.csv"));
        double secondGps = Runs.Triggers(Repository.Fixture("format-1/untidy"))[1].TimeGps;
        JsonNode whole = await Tool.JsonAsync("fit", Repository.Fixture("format-1/untidy/marks.csv"));

        JsonNode fit = await Tool.JsonAsync(
            "fit", _folder.Write("after.csv", string.Join('\n', lines.Where(line => line is not ['1', ',', ..]))));

        Assert.Equal(13, (int)fit["events"]!);
        Assert.Equal((double)whole["live_seconds"]! - (secondGps - 1_400_000_000), (double)fit["live_seconds"]!, 1e-6);
    }

    private static int FrameEnd(string path, int frames)
    {
        using var reader = new LogReader(path, Runs.Codec);
        Assert.Equal(frames, reader.ReadToEnd().Take(frames).Count());
        return (int)reader.Position;
    }
}
