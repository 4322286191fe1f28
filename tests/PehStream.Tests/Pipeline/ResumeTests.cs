using PehStream.Core.Detectors;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

public sealed class ResumeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["run"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Sixty_kills_change_no_byte_of_any_table()
    {
        var random = new Random(2007);
        string[] command = Tool.Quiet(
            Run, "--resume", "--config", "realistic", "--set", "search.threshold=3.9", "--duration", "forever");
        for (int kill = 0; kill < 60; kill++)
        {
            long before = Runs.LogBytes(Run);
            using ChildProcess run = Tool.Start([.. command, "--speed", kill % 3 == 0 ? "max" : "200000"]);

            // Even kills land during start-up, the first ones before the run exists. Odd ones land while it writes.
            await Wait.UntilAsync(() => kill % 2 == 0 || Runs.LogBytes(Run) > before + 100 || run.Process.HasExited);
            await Task.Delay(random.Next(kill % 2 == 0 ? 500 : 100));
            Assert.False(run.Process.HasExited, run.Errors);
            run.Kill();
        }

        string duration = $"duration={(Runs.Findings(Run)[^1].Checkpoint.Total.Sample / 1024) + 5000}s";
        await Tool.OutputAsync(Tool.Quiet(Run, "--resume", "--speed", "max", "--set", duration));
        await Runs.RunAsync(
            new RunOptions
            {
                Folder = _folder["whole"],
                Configuration = "realistic",
                Overrides = ["search.threshold=3.9", duration],
            });

        Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(Run));
    }

    [Fact]
    public async Task A_finished_run_can_be_extended_again_and_again()
    {
        foreach (string duration in new[] { "0.01s", "1001.3s", "1001.3s", "2002s", "2002.01s", "3h" })
        {
            await Runs.RunAsync(Run, $"duration={duration}", "population.bbh.r0=5000");
        }

        await Runs.RunAsync(_folder["whole"], "duration=3h", "population.bbh.r0=5000");

        Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(Run));
        Assert.Equal(Runs.Findings(_folder["whole"])[^1].Checkpoint, Runs.Findings(Run)[^1].Checkpoint);
    }

    [Fact]
    public async Task A_torn_tail_is_cut_and_reported()
    {
        await Runs.RunAsync(Run, "duration=1d");
        string whole = await Runs.TablesAsync(Run);
        File.WriteAllBytes(_folder["run/log.peh"], File.ReadAllBytes(_folder["run/log.peh"])[..^50]);

        Outcome resumed = await Tool.RunAsync(Tool.Quiet(Run, "--resume"));

        Assert.Contains("Cut a torn tail", resumed.Errors);
        Assert.Equal(whole, await Runs.TablesAsync(Run));
    }

    [Fact]
    public async Task Damage_in_the_middle_is_reported_with_its_position_and_left_alone()
    {
        await Runs.RunAsync(Run, "duration=1d");
        byte[] log = File.ReadAllBytes(_folder["run/log.peh"]);
        log[60] ^= 1;
        File.WriteAllBytes(_folder["run/log.peh"], log);

        foreach (string[] command in new[] { Tool.Quiet(Run, "--resume"), ["export", Run], ["fit", Run] })
        {
            Expect.Failure(2, "damaged at byte 18", await Tool.RunAsync(command));
        }

        Assert.Equal(log, File.ReadAllBytes(_folder["run/log.peh"]));
    }

    [Theory]
    [InlineData("already holds a run")]
    [InlineData("seed is 1 in the run, but 2", "--resume", "--seed", "2")]
    [InlineData("search.gate is 3.2", "--resume", "--set", "search.gate=3")]
    [InlineData("population.bns.r0 is unset", "--resume", "--config", "neutron-stars")]
    [InlineData("Give a longer --duration", "--resume", "--duration", "1h")]
    [InlineData("the input", "--resume", "--input", "-")]
    public async Task A_conflict_is_refused_and_changes_nothing(string cause, params string[] arguments)
    {
        await Runs.RunAsync(Run, "duration=2h");
        string[] Files() => [.. Directory.GetFiles(Run).Order().Select(file => Convert.ToHexString(File.ReadAllBytes(file)))];
        string[] before = Files();

        Expect.Failure(2, cause, await Tool.RunAsync(Tool.Quiet(Run, arguments)));
        Assert.Equal(before, Files());
    }

    [Fact]
    public async Task A_run_being_written_can_be_exported_but_not_written()
    {
        using ChildProcess writer = Tool.Start(Tool.Quiet(Run, "--duration", "forever", "--speed", "100000"));
        await Wait.UntilAsync(() => Runs.LogBytes(Run) > 50_000);

        Expect.Failure(2, "Another process is writing", await Tool.RunAsync(Tool.Quiet(Run, "--resume")));
        string early = await Tool.OutputAsync("export", Run);
        writer.Send(Signal.Terminate);
        await writer.SucceedAsync();

        Assert.True(early.Count(letter => letter == '\n') > 10);
        Assert.StartsWith(early, await Runs.ExportAsync(Run));
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 99", "Use a newer PehStream")]
    [InlineData(GaussianNoise.GeneratorName, "other", "the generator 'other'")]
    [InlineData("\"configuration\"", "\"other\"", "not a valid run description")]
    public async Task A_run_that_this_version_cannot_continue_is_refused(string was, string now, string cause)
    {
        await Runs.RunAsync(Run, "duration=1h");
        _folder.Write("run/run.json", File.ReadAllText(_folder["run/run.json"]).Replace(was, now));

        await Expect.RefusalAsync(cause, () => Runs.RunAsync(Run));
    }

    [Fact]
    public async Task A_log_without_its_description_is_never_overwritten()
    {
        await Runs.RunAsync(Run, "duration=1h");
        File.Delete(_folder["run/run.json"]);

        await Expect.RefusalAsync("without its run.json", () => Runs.RunAsync(Run));
        Assert.NotEmpty(Runs.Triggers(Run));
    }

    [Fact]
    public async Task A_recorded_stream_is_resumed_only_from_the_same_samples()
    {
        float[] samples = new float[3000 * 1024];
        new GaussianNoise(seed: 1, "H1").Fill(0, samples);
        Task<RunSummary> SearchAsync(string folder, float[] input, string duration) => Runs.RunAsync(new RunOptions
        {
            Folder = folder,
            Resume = true,
            Source = new ArraySource(input),
            Overrides = [$"duration={duration}", "search.threshold=3.5"],
        });

        await SearchAsync(Run, samples, "1001s");
        string description = File.ReadAllText(_folder["run/run.json"]);
        await Expect.RefusalAsync("starts differently", () => SearchAsync(Run, samples[1..], "forever"));
        await Expect.RefusalAsync("shorter", () => SearchAsync(Run, samples[..5000], "forever"));
        Assert.Equal(description, File.ReadAllText(_folder["run/run.json"]));
        Assert.EndsWith("\"complete\":true}\n", await Tool.OutputAsync("export", Run, "--marks"));
        await SearchAsync(Run, samples, "forever");
        await SearchAsync(_folder["whole"], samples, "forever");

        Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(Run));
    }
}
