using Microsoft.Extensions.Time.Testing;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Export;
using PehStream.Formats.Time;
using PehStream.Pipeline;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Tests.LowLatency;

public sealed class FrameOutputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Frames_hold_the_same_strain_whatever_their_length_format_threads_or_search()
    {
        string[] busy = ["detector.glitch_rate_hz=0.3", "population.bbh.r0=2000"];
        RunOptions plain = Streams.Writer(_folder, "plain", 40, busy) with { Threads = 1 };
        RunOptions searched = Streams.Writer(_folder, "searched", 40, [.. busy, "search.kind=bank"]) with { BatchSlices = 6 };
        RunOptions other = Streams.Writer(_folder, "other", 40, busy) with { FrameSeconds = 16, FrameFormat = FrameFormat.Hdf5 };

        await Task.WhenAll(Runs.RunAsync(plain), Runs.RunAsync(searched), Runs.RunAsync(other));

        Assert.Equal(80, Streams.Digests(plain.FramesFolder!).Length);
        Assert.Equal(Streams.Digests(plain.FramesFolder!), Streams.Digests(searched.FramesFolder!));
        Assert.Equal(
            ["L-L1_llhoft-1400000000-16.hdf5", "L-L1_llhoft-1400000016-16.hdf5", "L-L1_llhoft-1400000032-8.hdf5"],
            Streams.Names(other.FramesFolder!, "L1"));
        Assert.Equal(Streams.Strain(plain.FramesFolder!, "L1"), Streams.Strain(other.FramesFolder!, "L1"));
        Assert.NotEqual(Streams.Strain(plain.FramesFolder!, "H1"), Streams.Strain(plain.FramesFolder!, "L1"));
        Assert.NotEmpty(new RunReader(plain.Folder).ReadInjections());
        Assert.Equal(
            await Runs.ExportAsync(plain.Folder, TableKind.Injections),
            await Runs.ExportAsync(searched.Folder, TableKind.Injections));
    }

    [Fact]
    public async Task The_state_vector_shows_the_lock_losses_of_the_segments_table()
    {
        RunOptions options = Streams.Writer(_folder, "run", 120, "detector.duty_cycle=0.6", "detector.mean_lock_hours=0.005");
        await Runs.RunAsync(options with { FrameSeconds = 8 });

        double[] strain = Streams.Strain(options.FramesFolder!, "L1");
        Segment[] locks = [.. new RunReader(options.Folder).ReadSegmentsOf("L1")];

        Assert.True(locks.Length > 1);
        bool IsLocked(int sample) =>
            locks.Any(each => Streams.StartGps + (sample / 2048) is var gps && gps >= each.StartGps && gps < each.EndGps);
        Assert.Equal(Enumerable.Range(0, strain.Length).Select(IsLocked), strain.Select(double.IsFinite));
    }

    [Fact]
    public async Task Only_this_runs_oldest_frames_are_deleted_also_after_a_resume()
    {
        RunOptions options = Streams.Writer(_folder, "run", 10) with { KeepFrames = 3 };
        string[] strangers =
            [
                Streams.FramePath(options.FramesFolder!, "H1", -5),
                Streams.FramePath(options.FramesFolder!, "H1", 500),
                Path.Combine(options.FramesFolder!, "H1", "notes.txt"),
            ];
        Directory.CreateDirectory(Path.GetDirectoryName(strangers[0])!);
        Array.ForEach(strangers, path => File.WriteAllText(path, "not ours"));

        await Runs.RunAsync(options);
        await Runs.RunAsync(new RunOptions { Folder = options.Folder, Resume = true, Overrides = ["duration=12s"] });

        string[] kept = [.. Enumerable.Range(9, 3).Select(second => Streams.FramePath(options.FramesFolder!, "H1", second))];
        Assert.Equal(
            kept.Concat(strangers).Select(Path.GetFileName).Order(StringComparer.Ordinal),
            Streams.Names(options.FramesFolder!, "H1"));
    }

    [Fact]
    public async Task An_extension_fills_up_a_short_last_frame_and_changes_none()
    {
        RunOptions whole = Streams.Writer(_folder, "whole", 20) with { FrameSeconds = 8 };
        RunOptions options = Streams.Writer(_folder, "run", 11) with { FrameSeconds = 8 };
        await Runs.RunAsync(whole);
        await Runs.RunAsync(options);
        string[] before = Streams.Digests(options.FramesFolder!);

        await Runs.RunAsync(Streams.Writer(_folder, "run", 20));

        Assert.Subset(Streams.Digests(options.FramesFolder!).ToHashSet(), before.ToHashSet());
        Assert.Equal(["00-8", "08-3", "11-5", "16-4"], Streams.Names(options.FramesFolder!, "H1").Select(name => name[20..^4]));
        Assert.Equal(Streams.Strain(whole.FramesFolder!, "H1"), Streams.Strain(options.FramesFolder!, "H1"));
    }

    [Fact]
    public async Task A_resume_goes_on_from_the_log_if_a_consumer_has_taken_the_frames()
    {
        RunOptions options = Streams.Writer(_folder, "run", 6);
        await Runs.RunAsync(options);
        Directory.Delete(options.FramesFolder!, recursive: true);

        await Runs.RunAsync(Streams.Writer(_folder, "run", 8));

        Assert.Equal(
            ["L-L1_llhoft-1400000006-1.gwf", "L-L1_llhoft-1400000007-1.gwf"], Streams.Names(options.FramesFolder!, "L1"));
    }

    [Fact]
    public async Task An_extension_does_not_repeat_a_short_frame_that_a_consumer_has_taken()
    {
        RunOptions options = Streams.Writer(_folder, "run", 11) with { FrameSeconds = 8 };
        await Runs.RunAsync(options);
        Directory.Delete(options.FramesFolder!, recursive: true);

        using (var stoppedAtOnce = new DetectorRun(Streams.Writer(_folder, "run", 20)))
        {
            await stoppedAtOnce.RunAsync(new CancellationToken(canceled: true));
        }

        await Runs.RunAsync(Streams.Writer(_folder, "run", 20));

        Assert.Equal(["11-5", "16-4"], Streams.Names(options.FramesFolder!, "H1").Select(name => name[20..^4]));
    }

    [Fact]
    public async Task A_run_that_is_shortened_writes_no_frame_over_one_that_was_ahead_of_its_log()
    {
        RunOptions options = Streams.Writer(_folder, "run", 8) with { FrameSeconds = 8 };
        await Runs.RunAsync(options);
        string[] logged = Directory.GetFiles(options.Folder);
        byte[][] contents = Array.ConvertAll(logged, File.ReadAllBytes);
        await Runs.RunAsync(Streams.Writer(_folder, "run", 24));
        logged.Zip(contents).ToList().ForEach(file => File.WriteAllBytes(file.First, file.Second));

        await Runs.RunAsync(Streams.Writer(_folder, "run", 11));

        Assert.Equal(["00-8", "08-8", "16-8"], Streams.Names(options.FramesFolder!, "H1").Select(name => name[20..^4]));
    }

    [Fact]
    public async Task Downtime_is_made_up_at_once_only_as_far_as_no_frame_is_deleted_before_it_can_be_read()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(GpsTime.ToUtc(Streams.StartGps + 500)));
        long started = time.GetTimestamp();
        using var run = new DetectorRun(Streams.Writer(_folder, "run", 30, "speed=1") with { KeepFrames = 20, Time = time });

        Task<RunSummary> running = run.RunAsync();
        await Wait.UntilAsync(() => run.PublishedFrames >= 10);
        await TurnClockUntilAsync(time, () =>
        {
            // Half of the kept frames come at once, and then 20 a second.
            Assert.True(run.PublishedFrames <= 10 + (time.GetElapsedTime(started).TotalMilliseconds / 50));
            return running.IsCompleted;
        });

        Assert.True((await running).IsComplete);
    }

    [Fact]
    public async Task The_log_keeps_up_with_frames_that_are_held_back()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(GpsTime.ToUtc(Streams.StartGps + 500)));
        using var stop = new CancellationTokenSource();
        using var run = new DetectorRun(Streams.Writer(_folder, "run", 400, "speed=1") with { KeepFrames = 100, Time = time });

        // The clock stands still, so only the first 50 frames come.
        Task<RunSummary> running = run.RunAsync(stop.Token);
        await Wait.UntilAsync(() => run.State.Checkpoint.Total.Sample > 0);
        await stop.CancelAsync();
        await TurnClockUntilAsync(time, () => running.IsCompleted);

        Assert.InRange((await running).LiveSeconds, 1, 50);
    }

    [Fact]
    public async Task A_long_frame_that_is_held_back_is_no_stall()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(GpsTime.ToUtc(Streams.StartGps + 5000)));
        RunOptions options = Streams.Writer(_folder, "run", 4000, "speed=1", "track_wall_clock=true", "emulator.rate_hz=1024");
        using var stop = new CancellationTokenSource();
        using var run = new DetectorRun(options with { FrameSeconds = 400, KeepFrames = 2, Time = time });
        Task<RunSummary> running = run.RunAsync(stop.Token);
        await TurnClockUntilAsync(time, () => run.State.Checkpoint.LiveSeconds > 750);

        // The second frame is held back for 20 s.
        time.Advance(TimeSpan.FromSeconds(12));
        RunPhase phase = run.State.Phase;
        await stop.CancelAsync();
        await TurnClockUntilAsync(time, () => running.IsCompleted);

        Assert.False((await running).IsComplete);
        Assert.Equal(RunPhase.Running, phase);
    }

    [Fact]
    public async Task A_file_that_is_in_the_way_is_named_and_left_alone()
    {
        RunOptions first = Streams.Writer(_folder, "run", 4);
        await Runs.RunAsync(first);
        string stranger = Streams.FramePath(first.FramesFolder!, "L1", 6);
        File.WriteAllText(stranger, "not ours");

        await Expect.RefusalAsync(
            "1400000000-1.gwf is already there", () => Runs.RunAsync(first with { Folder = _folder["second"] }));
        await Expect.RefusalAsync($"{stranger} is in the way", () => Runs.RunAsync(Streams.Writer(_folder, "run", 10)));

        Assert.Equal("not ours", File.ReadAllText(stranger));
        Assert.False(Directory.Exists(_folder["second"]));
        File.Delete(stranger);
        await Runs.RunAsync(Streams.Writer(_folder, "run", 10));
        Assert.Equal(10, Streams.Names(first.FramesFolder!, "L1").Length);
    }

    [Theory]
    [InlineData(6, false)]
    [InlineData(9, true)]
    [InlineData(2, true)]
    public async Task A_resume_neither_deletes_nor_skips_for_another_runs_frames(int otherStartSecond, bool isFolderEmptied)
    {
        RunOptions options = Streams.Writer(_folder, "run", 6) with { KeepFrames = 2 };
        RunOptions other = Streams.Writer(_folder, "other", 10, "seed=2", $"start_gps={Streams.StartGps + otherStartSecond}");
        await Runs.RunAsync(options);
        if (isFolderEmptied)
        {
            Directory.Delete(options.FramesFolder!, recursive: true);
        }

        await Runs.RunAsync(other);
        await Runs.RunAsync(other with { Folder = _folder["other again"], FramesFolder = options.FramesFolder });

        await Expect.RefusalAsync(
            $"{Streams.StartGps + Math.Max(6, otherStartSecond)}-1.gwf is in the way",
            () => Runs.RunAsync(Streams.Writer(_folder, "run", 40)));

        Assert.Subset(Streams.Digests(options.FramesFolder!).ToHashSet(), Streams.Digests(other.FramesFolder!).ToHashSet());
    }

    [Fact]
    public async Task In_real_time_a_frame_appears_when_the_GPS_clock_reaches_its_end()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(GpsTime.ToUtc(Streams.StartGps - 1.75)));
        RunOptions options = Streams.Writer(_folder, "run", 3) with { Overrides = ["search.kind=none", "speed=1"], Time = time };
        using var stop = new CancellationTokenSource();
        using var run = new DetectorRun(options);
        Task<RunSummary> running = run.RunAsync(stop.Token);
        int Published() =>
            Streams.Names(options.FramesFolder!, "L1").Count(name => name.EndsWith(".gwf", StringComparison.Ordinal));

        for (int second = 0; second < 3; second++)
        {
            // With the next frame drafted, this one has had every chance to be early.
            time.SetUtcNow(GpsTime.ToUtc(Streams.StartGps + second + 0.999));
            await Wait.UntilAsync(() => HasDraft(options, second + 1));
            Assert.Equal(second, Published());
            await Wait.UntilAsync(() =>
            {
                time.Advance(TimeSpan.FromMilliseconds(0.05));
                return Published() > second;
            });
        }

        await stop.CancelAsync();
        await TurnClockUntilAsync(time, () => running.IsCompleted);
        Assert.False((await running).IsComplete);
        Assert.Equal(3, Streams.Names(options.FramesFolder!, "L1").Length);
        Assert.True(run.Plan.Settings.TracksWallClock);
    }

    [Fact]
    public async Task Kills_leave_no_hole_no_changed_frame_and_no_draft()
    {
        const int Seconds = 1200;
        RunOptions clean = Streams.Writer(_folder, "clean", Seconds, "emulator.rate_hz=1024") with { FrameSeconds = 8 };
        string frames = _folder["frames"];
        IEnumerable<string> settings = clean.Overrides.SelectMany(each => new[] { "--set", each });
        string[] command = Tool.Quiet(
            _folder["run"],
            ["--resume", "--config", "o4", "--frames", frames, "--frame-seconds", "8", .. settings]);
        await Runs.RunAsync(clean);

        foreach (int framesBeforeKill in new[] { 1, 40, 90 })
        {
            using ChildProcess writer = Tool.Start([.. command, "--speed", "300"]);
            await Wait.UntilAsync(() => Streams.Names(frames, "H1").Length > framesBeforeKill);
            writer.Kill();
        }

        await Tool.OutputAsync([.. command, "--speed", "max"]);

        Assert.Equal(Streams.Digests(clean.FramesFolder!), Streams.Digests(frames));
        Assert.Equal(await Runs.TablesAsync(clean.Folder), await Runs.TablesAsync(_folder["run"]));
    }

    [Fact]
    public async Task A_run_without_an_end_keeps_300_frames()
    {
        RunOptions options = Streams.Writer(_folder, "run", 1, "duration=forever", "emulator.rate_hz=1024");
        using var stop = new CancellationTokenSource();
        using var run = new DetectorRun(options);

        Task running = run.RunAsync(stop.Token);
        await Wait.UntilAsync(() => run.PublishedFrames > 320);
        await stop.CancelAsync();
        await running;

        Assert.Equal(300, Streams.Names(options.FramesFolder!, "H1").Length);
    }

    private static Task TurnClockUntilAsync(FakeTimeProvider time, Func<bool> isDone) => Wait.UntilAsync(() =>
    {
        time.Advance(TimeSpan.FromMilliseconds(5));
        return isDone();
    });

    private static bool HasDraft(RunOptions options, long second) =>
        Streams.Names(options.FramesFolder!, "L1").Any(name => name.Contains($"{Streams.StartGps + second}-1.gwf."));
}
