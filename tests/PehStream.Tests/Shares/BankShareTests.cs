using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Runs;
using PehStream.Pipeline;

namespace PehStream.Tests.Shares;

public sealed class BankShareTests : IDisposable
{
    private const long StartGps = Streams.StartGps;
    private const int FrameSeconds = 128;

    private readonly TempFolder _folder = new();

    private string Frames => _folder["writer frames"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("H1", 2, 0)]
    [InlineData("H1,L1", 7, 0)]
    [InlineData("H1,L1,V1", 3, 0)]
    [InlineData("H1,L1", 2, 30)]
    public async Task Shares_of_strain_with_lock_losses_merge_into_the_undivided_search(string ifos, int count, int stride)
    {
        RunOptions options = Emulated(
            "duration=900.3s", $"network.detectors={ifos}", "detector.duty_cycle=0.8", "detector.mean_lock_hours=0.06",
            "detector.glitch_rate_hz=0.05", "search.threshold=4.3", $"search.stride_seconds={stride}");
        string injections = Streams.Injections(_folder, [.. Enumerable.Range(1, 17).Select(each => StartGps + (50.0 * each))]);
        var search = new Divided(_folder, options with { Injections = injections }, count);

        await search.RunSharesAsync();

        await search.AssertMergeEqualsWholeAsync();
        var merged = new RunReader(search.Merged);
        Assert.True(merged.ReadSegments().Count() > 1);
        Assert.Contains(merged.ReadTriggers(), trigger => trigger.TimeGps > StartGps + 512 && trigger.InjectionId is not null);
    }

    [Fact]
    public async Task A_merger_at_an_edge_is_one_event_with_its_injection_and_picture()
    {
        double[] mergersGps = [StartGps + 100, StartGps + 254.99, StartGps + 511.6, StartGps + 768.01, StartGps + 1024.3];
        string injections = Streams.Injections(_folder, mergersGps);
        var search = new Divided(_folder, Emulated("duration=1060s") with { Injections = injections }, 5);

        await search.RunSharesAsync();

        await search.AssertMergeEqualsWholeAsync();
        Assert.All(search.OpeningOf(3).Network!.Detectors, detector => Assert.NotNull(detector.Pending));
        Assert.Contains(Divided.FoundInjectionsIn(search.Merged), found => found.TimeGps > StartGps + 512);
        NetworkEvent[] loud = [.. new RunReader(search.Merged).ReadCatalog().Where(each => each.Rank > 12)];
        Assert.Equal([1, 2, 3, 4, 5], loud.Select(each => each.InjectionId));
        IEnumerable<EventPicture> pictures = Runs.Findings(search.Merged).SelectMany(each => each.Network!.Pictures);
        Assert.Subset(pictures.Select(each => each.EventId).ToHashSet(), loud.Select(each => each.Id).ToHashSet());
    }

    [Theory]
    [InlineData(1, 511.6)]
    [InlineData(60, 455)]
    public async Task A_share_killed_at_its_start_or_later_carries_on_to_the_same_merge(int clusterSeconds, double merger)
    {
        // The merger is still undecided at the edge, and holds back the events and the slides.
        string injections = Streams.Injections(_folder, StartGps + merger, StartGps + 600);
        RunOptions options = Emulated("duration=800s", $"search.cluster_seconds={clusterSeconds}");
        var search = new Divided(_folder, options with { Injections = injections, BatchSlices = 32 }, 2);
        await search.RunSharesAsync();

        // The first keeps all but its ending, and the second its opening and a torn frame.
        CutLog(search.Shards[0], frames: ^2, tornBytes: 0);
        CutLog(search.Shards[1], frames: 1, tornBytes: 20);
        await search.RunSharesAsync();
        CutLog(search.Shards[1], frames: 3, tornBytes: 0);
        await search.RunSharesAsync();

        await search.AssertMergeEqualsWholeAsync();
    }

    [Fact]
    public async Task A_merged_run_is_extended_as_an_undivided_one_is()
    {
        string injections = Streams.Injections(_folder, StartGps + 100, StartGps + 280, StartGps + 330);
        var search = new Divided(_folder, Emulated("duration=300s") with { Injections = injections }, 2);
        await search.RunSharesAsync();
        await search.AssertMergeEqualsWholeAsync();

        await Runs.RunAsync(search.Whole, "duration=400s");
        await Runs.RunAsync(search.Merged, "duration=400s");

        await Divided.AssertSameAsync(search.Whole, search.Merged);
        Assert.Contains(new RunReader(search.Merged).ReadCatalog(), each => each.InjectionId == 3);
    }

    [Fact]
    public async Task Files_with_holes_at_an_edge_and_over_a_whole_share_merge_into_the_undivided_search()
    {
        await WriteFramesAsync(seconds: 2048, mergerSeconds: [100, 1700]);
        File.Delete(Frame("H1", 384));
        foreach (int second in Enumerable.Range(5, 8).Select(frame => frame * FrameSeconds))
        {
            File.Delete(Frame("H1", second));
            File.Delete(Frame("L1", second));
        }

        var search = new Divided(_folder, Recorded(), 4);
        await search.RunSharesAsync();

        await search.AssertMergeEqualsWholeAsync();
        Assert.Equal(0, new RunReader(search.Shards[2]).ReadSummary().LiveSeconds);
        Assert.Equal(2, new RunReader(search.Merged).ReadCatalog().Count(each => each.Rank > 12));
    }

    [Fact]
    public async Task A_damaged_file_stops_only_its_own_share_which_is_exact_once_that_is_repaired()
    {
        // The damage ends the stream at 768 s, in the midst of one merger's peaks.
        await WriteFramesAsync(seconds: 1024, mergerSeconds: [768.02]);
        string frame = Frame("L1", 896);
        byte[] sound = File.ReadAllBytes(frame);
        byte[] damaged = [.. sound];
        damaged[sound.Length / 2] ^= 0xFF;
        File.WriteAllBytes(frame, damaged);
        var search = new Divided(_folder, Recorded(), 2);

        await Runs.RunAsync(search.Share(1));
        await Expect.RefusalAsync(frame, () => Runs.RunAsync(search.Share(2)));
        Expect.Refusal("is unfinished", () => RunMerger.Merge(search.Merged, search.Shards));
        Assert.True(Runs.Findings(search.Shards[1])[^1].Checkpoint.ReachedSample < 768 * SampleClock.RateHz);
        File.WriteAllBytes(frame, sound);
        await Runs.RunAsync(search.Share(2));

        await search.AssertMergeEqualsWholeAsync();
        IReadOnlyList<string> digests = new RunFolder(search.Shards[0]).ReadDescription().Settings.Input.FileDigests;
        Assert.Equal(2 * 512 / FrameSeconds, digests.Count(digest => digest.Length > 0));
    }

    private static void CutLog(string run, Index frames, int tornBytes)
    {
        var folder = new RunFolder(run);
        long[] ends;
        using (var log = new LogReader(folder.LogPath, folder.ReadDescription().Codec))
        {
            ends = [.. log.ReadToEnd().Select(_ => log.Position)];
        }

        using FileStream file = File.OpenWrite(folder.LogPath);
        file.SetLength(ends[frames] + tornBytes);
    }

    private string Frame(string ifo, int second) => Streams.FramePath(Frames, ifo, second, FrameSeconds);

    private Task<RunSummary> WriteFramesAsync(int seconds, double[] mergerSeconds) =>
        Runs.RunAsync(Streams.Writer(_folder, "writer", seconds) with
        {
            FrameSeconds = FrameSeconds,
            Injections = Streams.Injections(_folder, [.. mergerSeconds.Select(each => StartGps + each)]),
        });

    private RunOptions Recorded() => new() { Folder = "", InputFiles = [Frames], Overrides = SmallBank.Overrides };

    private static RunOptions Emulated(params string[] overrides) => new()
    {
        Folder = "",
        Configuration = "o4",
        Overrides =
        [
            "detector.duty_cycle=1", "detector.glitch_rate_hz=0", "population.bbh.r0=0", "search.prior=uniform",
            $"start_gps={StartGps}", .. SmallBank.Overrides, .. overrides,
        ],
    };
}
