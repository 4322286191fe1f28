using System.Runtime.InteropServices;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Formats.Runs;
using PehStream.Pipeline;

namespace PehStream.Tests.Shares;

public sealed class PulseShareTests : IDisposable
{
    private const int StepSamples = 256 * SampleClock.RateHz;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, 5)]
    [InlineData(StepSamples, 2)]
    [InlineData(StepSamples + 1, 2)]
    [InlineData((10 * StepSamples) + 5000, 3)]
    [InlineData(3 * StepSamples, 8)]
    public void Shares_cover_the_time_once_and_evenly(long samples, int count)
    {
        SampleRange[] ranges = [.. Enumerable.Range(1, count).Select(index => TimeShare.Of(index, count, samples).Range)];

        Assert.Equal([0, .. ranges.Select(range => range.End)], [.. ranges.Select(range => range.Start), samples]);
        Assert.All(ranges, range => Assert.True(range.IsEmpty || range.Start == 0 || range.Length > TimeShare.EndMarginSamples));
        Assert.InRange(ranges.Max(range => range.Length) - ranges.Min(range => range.Length), 0, 2 * StepSamples);
    }

    [Theory]
    [InlineData("H1", 0)]
    [InlineData("H1", 5)]
    [InlineData("H1,L1", 0)]
    [InlineData("H1,L1,V1", 3)]
    public async Task Shares_of_pulses_merge_into_the_undivided_search_and_its_announced_events(string ifos, int clusterSeconds)
    {
        string[] overrides =
        [
            "duration=3000.01s", $"network.detectors={ifos}", "detector.duty_cycle=0.8", "detector.mean_lock_hours=0.05",
            "population.bbh.r0=100000", "detector.glitch_rate_hz=1", "search.threshold=3", "search.window=512",
            $"search.cluster_seconds={clusterSeconds}",
        ];
        var search = new Divided(_folder, new RunOptions { Folder = "", Configuration = "network", Overrides = overrides }, 12);

        await search.RunSharesAsync();

        await search.AssertMergeEqualsWholeAsync();
        Assert.Contains(
            Enumerable.Range(2, 11).Select(search.OpeningOf).SelectMany(each => each.Network?.Detectors ?? [each]),
            detector => detector.Pending?.InjectionId is not null);
        Assert.Equal(ifos != "H1", new RunReader(search.Merged).ReadSummary().Events > 0);
    }

    [Fact]
    public async Task Float32_files_merge_into_the_undivided_search_also_where_one_detector_ends_early()
    {
        float[] hanford = Noise(seed: 1, 3 * StepSamples);
        hanford.AsSpan(StepSamples - 3000, 3010).Fill(float.NaN);
        string[] files = [Write("H1.f32", hanford), Write("L1.f32", Noise(seed: 2, StepSamples + 70_001))];
        var search = new Divided(_folder, Of(files, "search.threshold=3"), 3);

        await search.RunSharesAsync();

        await search.AssertMergeEqualsWholeAsync();
        Assert.True(new RunReader(search.Merged).ReadSummary().Triggers > 50);
    }

    [Fact]
    public async Task Clusters_that_depend_on_all_that_came_before_are_refused()
    {
        // In a chain of ever fainter pulses every other one stands, so it matters where the chain is first seen.
        float[] samples = new float[3 * StepSamples];
        for (int slice = 1; slice < 300; slice++)
        {
            samples.AsSpan((slice * SampleClock.SliceSamples) + 1000, 32).Fill(400 - slice);
        }

        var search = new Divided(_folder, Of([Write("chain.f32", samples)], "search.cluster_seconds=3"), 2);
        await search.RunSharesAsync();

        Expect.Refusal("do not agree on the triggers at GPS 512", () => RunMerger.Merge(search.Merged, search.Shards));
    }

    [Fact]
    public async Task A_file_that_differs_between_two_shares_is_refused_and_a_copy_elsewhere_is_not()
    {
        float[] samples = Noise(seed: 1, 2 * StepSamples);
        var search = new Divided(_folder, Of([Write("a.f32", samples)]), 2);
        await Runs.RunAsync(search.Share(1));
        async Task<string[]> WithCopyAsync(string name, int changedSample, float change)
        {
            Directory.CreateDirectory(_folder[name]);
            float[] copy = [.. samples];
            copy[changedSample] += change;
            string file = Write($"{name}/a.f32", copy);
            await Runs.RunAsync(search.Share(2) with { Folder = _folder[$"{name}/run"], InputFiles = [file] });
            return [search.Shards[0], _folder[$"{name}/run"]];
        }

        string[] atStart = await WithCopyAsync("start", 5, change: 1);
        string[] atEdge = await WithCopyAsync("edge", StepSamples - 5, change: 1);
        string[] same = await WithCopyAsync("same", 5, change: 0);

        Expect.Refusal($"other input ({_folder["start/a.f32"]} holds other", () => RunMerger.Merge(search.Merged, atStart));
        Expect.Refusal("from other input: their samples before GPS 256 differ", () => RunMerger.Merge(search.Merged, atEdge));
        Assert.Equal(samples.Length, RunMerger.Merge(search.Merged, same).Samples);
        Assert.Equal(RunFormats.First, new RunFolder(search.Merged).ReadDescription().FormatVersion);
    }

    private static RunOptions Of(string[] files, params string[] overrides) =>
        new() { Folder = "", InputFiles = files, Overrides = overrides };

    private static float[] Noise(ulong seed, int samples)
    {
        var random = new SplitMix(seed);
        return [.. Enumerable.Range(0, samples).Select(_ => (float)random.NextGaussian())];
    }

    private string Write(string name, float[] samples) => _folder.Write(name, MemoryMarshal.AsBytes(samples.AsSpan()));
}
