using System.Globalization;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

public sealed class RunReaderTests : IDisposable
{
    private static readonly string[] Patchy = ["search.threshold=3.9", "detector.duty_cycle=0.7", "detector.mean_lock_hours=0.1"];

    private readonly TempFolder _folder = new();
    private readonly List<string> _notices = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_stored_run_reads_as_the_tables_that_the_first_release_exported()
    {
        static IEnumerable<double> Stored(string table, int column) => File
            .ReadLines(Repository.Fixture($"format-1/untidy/{table}.csv"))
            .Skip(1)
            .Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture));

        var run = new RunReader(Runs.Restore("untidy", _folder), _notices.Add);

        Assert.Equal(Stored("triggers", 5), run.ReadTriggers().Select(row => row.Snr));
        Assert.Equal(Stored("records", 1), run.ReadRecords().Select(row => row.TimeGps));
        Assert.Equal(Stored("injections", 7), run.ReadInjections().Select(row => row.OptimalSnr));
        Assert.Equal(Stored("segments", 0).Zip(Stored("segments", 1), (from, to) => new Segment(from, to)), run.ReadSegments());
        Assert.Equal((15, true), (run.ReadSummary().Triggers, run.ReadSummary().IsComplete));
        Assert.Equal("L1", run.ReadSettings()["detector.ifo"]);
        Assert.Empty(_notices);
    }

    [Fact]
    public async Task The_settings_of_a_run_make_the_same_run_again()
    {
        await Runs.RunAsync(_folder["first"], ["duration=1h", "seed=7", .. Patchy]);

        var first = new RunReader(_folder["first"]);
        await Runs.RunAsync(_folder["again"], [.. first.ReadSettings().Select(each => $"{each.Key}={each.Value}")]);

        Assert.Equal(await Runs.TablesAsync(_folder["first"]), await Runs.TablesAsync(_folder["again"]));
    }

    [Fact]
    public async Task A_killed_run_says_so_and_its_followers_get_the_rest_once_it_is_resumed()
    {
        await Runs.RunAsync(_folder.Path, ["duration=1h", .. Patchy]);
        File.WriteAllBytes(_folder["log.peh"], File.ReadAllBytes(_folder["log.peh"])[..^3]);
        var run = new RunReader(_folder.Path, _notices.Add);
        int before = run.ReadTriggers().Count();
        Task<List<Trigger>> triggers = run.FollowTriggersAsync(afterId: 2).ToListAsync().AsTask();
        Task<List<Injection>> injections = run.FollowInjectionsAsync(afterId: 5).ToListAsync().AsTask();
        Task<List<Segment>> segments = run.FollowSegmentsAsync().ToListAsync().AsTask();
        Assert.False(run.ReadSummary().HasEnded);
        Assert.Contains("did not end", Assert.Single(_notices));

        RunSummary resumed = await Runs.RunAsync(_folder.Path, "duration=2h");

        await Task.WhenAll(triggers, injections, segments).WaitAsync(Wait.Deadline);
        Assert.InRange(before, 3, resumed.Triggers - 1);
        Assert.Equal(run.ReadTriggers().Skip(2), await triggers);
        Assert.Equal(run.ReadInjections().Skip(5), await injections);
        Assert.Equal(run.ReadSegments(), await segments);
        Assert.Equal(resumed.LiveSeconds, (await segments).Sum(segment => segment.Seconds));
        Assert.Single(_notices);
        Assert.Equal(("2h", true), (run.ReadSettings()["duration"], run.ReadSummary().HasEnded));
    }

    [Fact]
    public async Task A_follower_of_a_run_that_never_ends_can_be_cancelled()
    {
        var run = new RunReader(Runs.Restore("killed", _folder));
        using var stop = new CancellationTokenSource();
        Task following = run.FollowTriggersAsync(cancellationToken: stop.Token).ToListAsync().AsTask();

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => following.WaitAsync(Wait.Deadline));
    }

    [Fact]
    public async Task A_reader_can_wait_for_its_run_and_refuses_another_in_its_place()
    {
        Task<RunReader> opening = RunReader.WaitForAsync(_folder["run"]);
        await Runs.RunAsync(_folder["run"], "duration=60s");
        RunReader run = await opening;
        Assert.Equal(60, run.ReadSummary().LiveSeconds);

        Directory.Delete(_folder["run"], recursive: true);
        await Runs.RunAsync(_folder["run"], "duration=60s", "search.threshold=5");

        Expect.Refusal("has been replaced", () => new RateFitter().FitRun(run));
        Expect.Refusal("has been replaced", () => run.ReadTriggers().ToList());
    }

    [Fact]
    public void A_reader_says_what_was_searched()
    {
        var run = new RunReader(Runs.Restore("strain", _folder));

        Assert.Equal(("strain", _folder["strain.hdf5"]), (run.InputKind, Assert.Single(run.ReadInputFiles())));
    }

    [Fact]
    public void A_folder_without_a_run_is_refused() => Expect.Refusal("holds no run", () => new RunReader(_folder.Path));
}
