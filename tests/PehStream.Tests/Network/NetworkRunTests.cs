using System.Threading.Tasks.Dataflow;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Export;
using PehStream.Formats.Runs;
using PehStream.Inference.Ensembles;
using PehStream.Pipeline;

namespace PehStream.Tests.Network;

public sealed class NetworkRunTests : IDisposable
{
    private static readonly string[] Overrides = [.. Networks.Busy, "duration=40m"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // With a trigger in every slice and a wide window, many events straddle the end of a batch.
    [Theory]
    [InlineData("search.filter=mean", "search.window=256", "search.threshold=1", "search.gate=0", "duration=10m")]
    [InlineData("search.cluster_seconds=1.5", "search.threshold=1", "search.gate=0", "duration=10m")]
    public async Task Threads_and_batches_change_no_table(params string[] search)
    {
        async Task<string> TablesAsync(int threads, int slices)
        {
            string folder = _folder[$"{threads}-{slices}"];
            string[] overrides = [.. Overrides, .. search];
            await Runs.RunAsync(
                new RunOptions { Folder = folder, Overrides = overrides, Threads = threads, BatchSlices = slices });
            return await Runs.TablesAsync(folder);
        }

        string expected = await TablesAsync(threads: 1, slices: 256);

        Assert.Equal(expected, await TablesAsync(threads: 3, slices: 1));
        Assert.Equal(expected, await TablesAsync(threads: 2, slices: 21));
    }

    [Fact]
    public async Task A_run_resumes_byte_for_byte_from_frames_with_undecided_triggers()
    {
        Settings settings = Runs.SettingsOf([.. Overrides, "search.cluster_seconds=3"]);
        Findings[] batches = [.. SerialChain.Simulate(settings, batchSlices: 1)];
        static bool IsOpen(Findings found) =>
            found.Checkpoint.Network is { OpenTriggers.Count: > 0, Coincidence.OpenPeaks.Count: > 1 };

        // Some cuts fall just before an event, whose peaks are then in the checkpoint.
        int[] open = [.. Enumerable.Range(1, batches.Length - 2).Where(i => IsOpen(batches[i]))];
        int[] cuts = [.. open.Where(i => batches[i + 1].Events.Count > 0).Take(4), open[^1]];
        await Runs.RunAsync(_folder["whole"], [.. Overrides, "search.cluster_seconds=3"]);

        Assert.Equal(5, cuts.Length);
        foreach (int cut in cuts)
        {
            var killed = new RunFolder(Directory.CreateDirectory(_folder[$"{cut}"]).FullName);
            File.Copy(new RunFolder(_folder["whole"]).DescriptionPath, killed.DescriptionPath);
            using (var log = new LogWriter(killed.LogPath, killed.ReadDescription().Codec, wholeBytes: 0))
            {
                log.AppendFound(batches[..(cut / 2)]);
                log.AppendFound(batches[(cut / 2)..(cut + 1)]);
            }

            await Runs.RunAsync(killed.Path);

            Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(killed.Path));
        }
    }

    [Fact]
    public async Task A_process_that_is_killed_and_a_run_that_is_extended_give_the_same_tables()
    {
        await Runs.RunAsync(_folder["whole"], Overrides);
        await Runs.RunAsync(_folder["parts"], [.. Overrides, "duration=601s"]);
        long bytesBefore = Runs.LogBytes(_folder["parts"]);
        using (ChildProcess run = Tool.Start(Tool.Quiet(_folder["parts"], "--resume", "--duration", "40m", "--speed", "200")))
        {
            await Wait.UntilAsync(() => Runs.LogBytes(_folder["parts"]) > bytesBefore + 50_000);
            run.Kill();
        }

        Assert.False(new RunReader(_folder["parts"]).ReadSummary().HasEnded);
        await Runs.RunAsync(_folder["parts"], "speed=max");
        Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(_folder["parts"]));
    }

    [Fact]
    public async Task The_tables_agree_with_each_other()
    {
        RunSummary summary = await Runs.RunAsync(_folder.Path, Overrides);
        var run = new RunReader(_folder.Path);
        Trigger[] triggers = [.. run.ReadTriggers()];
        Injection[] injections = [.. run.ReadInjections()];
        NetworkEvent[] events = [.. run.ReadEvents()];
        var coincident = new LiveTime(run.ReadSegments());
        Dictionary<string, LiveTime> live =
            Runs.SettingsOf(Overrides).Ifos.ToDictionary(ifo => ifo, ifo => new LiveTime(run.ReadSegmentsOf(ifo)));

        Expect.EveryIdOnce(summary.Triggers, triggers.OrderBy(row => row.TimeGps).Select(row => row.Id));
        Expect.EveryIdOnce(summary.Events, events.OrderBy(row => row.TimeGps).Select(row => row.Id));
        Expect.EveryIdOnce(injections.Length, injections.OrderBy(row => row.TimeGps).Select(row => row.Id));
        Assert.Equal(summary.LiveSeconds, coincident.Seconds);
        Assert.All(Enumerable.Range(0, 2400).Select(second => 1_400_000_000.5 + second), gps =>
            Assert.Equal(live.Values.Count(own => own.Contains(gps)) >= 2, coincident.Contains(gps)));
        Assert.All(triggers.Where(row => row.InjectionId is not null), row => Assert.InRange(
            injections[row.InjectionId!.Value - 1].Arrivals.Single(each => each.Ifo == row.Ifo).TimeGps,
            row.WindowStartGps,
            row.WindowEndGps));
        Assert.All(events, row =>
        {
            Assert.Equal(row.LiveIfos.Split(','), live.Keys.Where(ifo => live[ifo].Contains(row.TimeGps)));
            Assert.All(row.Arrivals, arrival => Assert.Contains(triggers, trigger =>
                arrival == new Arrival(trigger.Ifo, trigger.WindowStartGps + (16 / 1024.0), trigger.Snr)));
        });
    }

    [Fact]
    public async Task The_catalog_has_the_events_with_the_rates_of_the_background_table()
    {
        await Runs.RunAsync(_folder.Path, Overrides);
        var run = new RunReader(_folder.Path);
        NetworkEvent[] events = [.. run.ReadEvents()];
        NetworkEvent[] catalog = [.. run.ReadCatalog()];

        Assert.NotEqual(events, catalog);
        Assert.Equal(events, catalog.Zip(events, (late, early) => late with { FalseAlarmHz = early.FalseAlarmHz }));
        FalseAlarmRate[] background = [.. run.ReadBackground()];
        Assert.All(catalog, row =>
        {
            FalseAlarmRate[] own = [.. background.Where(rate => rate.Ifos == row.LiveIfos)];
            double lowHz = own.FirstOrDefault(rate => rate.Rank >= row.Rank, own[^1]).FalseAlarmHz;
            Assert.InRange(row.FalseAlarmHz, lowHz, own.LastOrDefault(rate => rate.Rank <= row.Rank, own[0]).FalseAlarmHz);
        });
    }

    [Fact]
    public async Task A_linked_block_gets_each_event_once_across_a_resume()
    {
        List<NetworkEvent> received = [];
        foreach (string duration in new[] { "duration=20m", "duration=40m" })
        {
            using var run = new DetectorRun(new() { Folder = _folder.Path, Overrides = [.. Overrides, duration], Resume = true });
            run.LinkEventsTo(new ActionBlock<NetworkEvent>(received.Add), afterId: received.Count);
            await run.RunAsync();
        }

        Assert.NotEmpty(received);
        Assert.Equal(await new RunReader(_folder.Path).FollowEventsAsync().ToListAsync(), received);
    }

    [Fact]
    public async Task A_lone_detector_says_that_it_has_no_events()
    {
        await Runs.RunAsync(_folder.Path, "duration=10s");

        await Expect.RefusalAsync("network.detectors", () => Runs.ExportAsync(_folder.Path, TableKind.Catalog));
        Assert.Equal(1, new RunFolder(_folder.Path).ReadDescription().FormatVersion);
    }

    [Fact]
    public async Task A_stored_network_opens_whole_and_resumes_as_if_it_had_never_stopped()
    {
        string stored = Repository.Fixture("format-2/network");
        var copy = new RunFolder(Directory.CreateDirectory(_folder["copy"]).FullName);
        File.Copy(new RunFolder(stored).LogPath, copy.LogPath);
        File.Copy(new RunFolder(stored).DescriptionPath, copy.DescriptionPath);

        Assert.Equal(File.ReadAllText(Path.Combine(stored, "catalog.csv")), await Runs.ExportAsync(copy.Path, TableKind.Catalog));
        await Runs.RunAsync(copy.Path, "duration=20m");
        await Runs.RunAsync(new RunOptions { Folder = _folder["whole"], Configuration = copy.DescriptionPath });
        Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(copy.Path));
    }
}
