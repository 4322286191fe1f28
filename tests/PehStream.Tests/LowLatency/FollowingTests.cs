using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Formats.Time;
using PehStream.Pipeline;

namespace PehStream.Tests.LowLatency;

public sealed class FollowingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_follower_finds_what_a_real_time_writer_injects_although_both_are_killed()
    {
        // The writer first makes up the past, which gives the follower its noise.
        long startGps = (long)GpsTime.FromUtc(DateTime.UtcNow) - 40;
        double mergerGps = startGps + 55.3;
        string frames = _folder["frames"];
        string[] writing = Tool.Quiet(
            _folder["writer"],
            "--resume", "--config", "o4", "--set", "search.kind=none", "--set", "detector.glitch_rate_hz=0", "--speed", "1",
            "--start-gps", $"{startGps}", "--duration", "forever", "--frames", frames,
            "--inject", Streams.Injections(_folder, mergerGps));
        string[] following = Tool.Watched(
            _folder["follower"], ["--resume", "--config", "o4", "--input", frames, "--follow", .. SmallBank.Flags]);

        using (ChildProcess firstWriter = Tool.Start(writing))
        {
            await Wait.UntilAsync(() => Directory.Exists(frames));
            using ChildProcess firstFollower = Tool.Start(following);
            string firstUrl = await firstFollower.UrlAsync();
            await Wait.UntilAsync(async () => await Web.MetricAsync(firstUrl, "pehstream_live_seconds_total") > 25);
            firstWriter.Kill();
            await Wait.UntilAsync(async () => await Web.MetricAsync(firstUrl, "pehstream_input_lag_seconds{ifo=\"L1\"}") > 1);
            firstFollower.Kill();
        }

        using ChildProcess writer = Tool.Start(writing);
        using ChildProcess follower = Tool.Start(following);
        string url = await follower.UrlAsync();
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_events_total") > 0);
        double gaps = await Web.MetricAsync(url, "pehstream_input_gaps_total{ifo=\"H1\"}");
        follower.Send(Signal.Terminate);
        writer.Send(Signal.Terminate);
        await Task.WhenAll(follower.SucceedAsync(), writer.SucceedAsync());

        var run = new RunReader(_folder["follower"]);
        NetworkEvent found = Assert.Single(run.ReadEvents());
        Assert.Equal(mergerGps, found.TimeGps, tolerance: 0.05);
        Assert.Equal(0, gaps);
        Assert.InRange(Assert.Single(run.ReadSegments()).StartGps - startGps, 0, 10);
    }

    [Fact]
    public async Task A_follower_finds_the_triggers_of_a_search_of_the_emulator_with_the_same_stride()
    {
        string[] overrides =
            ["search.kind=bank", "search.stride_seconds=2", "detector.glitch_rate_hz=0.2", "detector.glitch_min_snr=15"];
        RunOptions writer = Streams.Writer(_folder, "writer", 66, overrides) with { MassesSolar = (35, 35) };
        await Runs.RunAsync(writer);
        var follower =
            new RunOptions { Folder = _folder["follower"], InputFiles = [writer.FramesFolder!], Follow = true, Resume = true };

        await Runs.RunAsync(follower with { Overrides = ["duration=30s"], MassesSolar = (35, 35) });
        await Runs.RunAsync(follower with { Overrides = ["duration=60s"], Threads = 1, BatchSlices = 2 });

        (double, string, double)[] Triggers(RunOptions run) =>
        [
            .. Runs.Triggers(run.Folder)
                .Where(each => each.TimeGps < Streams.StartGps + 58)
                .Select(each => (each.TimeGps, each.Ifo, each.Snr)),
        ];
        Assert.True(Triggers(writer).Length > 5);
        Assert.Equal(Triggers(writer), Triggers(follower));
    }

    [Fact]
    public async Task A_detector_that_never_sends_holds_up_nothing_and_a_stream_may_end_with_the_run()
    {
        RunOptions writer = Streams.Writer(_folder, "writer", 30, "network.detectors=H1");
        await Runs.RunAsync(writer with { Injections = Streams.Injections(_folder, Streams.StartGps + 20.2) });

        JsonNode summary = await Tool.JsonAsync(Tool.Quiet(
            _folder["run"],
            "--masses", "35,35", "--config", "o4", "--input", writer.FramesFolder!, "--follow", "--frame-wait", "0.2s",
            "--duration", "30s"));

        Assert.True((bool)summary["complete"]!);
        Assert.Equal([0, 30], summary["followed"]!.AsArray().Select(each => (double)each!["gap_seconds"]!));
        Assert.Equal(Streams.StartGps + 20.2, Assert.Single(Runs.Triggers(_folder["run"])).TimeGps, tolerance: 0.05);
    }

    [Fact]
    public async Task A_follower_that_starts_first_waits_for_the_first_frame()
    {
        RunOptions writer = Streams.Writer(_folder, "writer", 4, "emulator.rate_hz=1024");
        Directory.CreateDirectory(writer.FramesFolder!);
        var waiting = new TaskCompletionSource();
        var follower = new RunOptions
        {
            Folder = _folder["run"],
            InputFiles = [writer.FramesFolder!],
            Follow = true,
            Overrides = SmallBank.Overrides,
            OnNotice = _ => waiting.TrySetResult(),
        };

        Task<DetectorRun> opening = DetectorRun.OpenAsync(follower);
        await waiting.Task.WaitAsync(Wait.Deadline);
        await Runs.RunAsync(writer);

        using DetectorRun run = await opening.WaitAsync(Wait.Deadline);
        Assert.Equal(["H1", "L1"], run.Plan.Settings.Ifos);
        Assert.Equal(Streams.StartGps, run.Plan.Settings.StartGps);
    }

    [Fact]
    public async Task A_follower_passes_over_years_without_frames_in_one_step_or_starts_where_it_is_told()
    {
        RunOptions writer = Streams.Writer(_folder, "writer", 4);
        await Runs.RunAsync(writer);
        await Runs.RunAsync(Streams.Writer(_folder, "stale", 2, "start_gps=1e9") with { FramesFolder = writer.FramesFolder });
        async Task<RunSummary> FollowAsync(string name, params string[] overrides) => await Runs.RunAsync(new RunOptions
        {
            Folder = _folder[name],
            InputFiles = [writer.FramesFolder!],
            Follow = true,
            FrameWait = TimeSpan.Zero,
            Overrides = ["search.kind=none", .. overrides],
        });

        RunSummary all = await FollowAsync("all", "duration=400000004s");
        RunSummary late = await FollowAsync("late", $"start_gps={Streams.StartGps + 1}", "duration=3s");
        using var present = new DetectorRun(new RunOptions
        {
            Folder = _folder["present"],
            InputFiles = [writer.FramesFolder!],
            Follow = true,
            Configuration = "live",
            Overrides = SmallBank.Overrides,
        });

        Assert.Equal((6, 3), (all.LiveSeconds, late.LiveSeconds));
        Assert.Equal(Streams.StartGps + 4, present.Plan.Settings.StartGps);
    }

    [Theory]
    [InlineData("absent", "There is no folder")]
    [InlineData("bad", "junk.gwf")]
    [InlineData("bad/junk.gwf", "needs folders")]
    public async Task What_cannot_be_followed_is_refused(string name, string cause)
    {
        Directory.CreateDirectory(_folder["bad"]);
        _folder.Write("bad/junk.gwf", "IGWD\0 and no more");
        var options =
            new RunOptions { Folder = _folder["run"], InputFiles = [_folder[name]], Follow = true, FrameWait = TimeSpan.Zero };

        await Expect.RefusalAsync(cause, () => DetectorRun.OpenAsync(options));
    }
}
