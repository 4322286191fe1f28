using System.Globalization;
using System.Runtime.InteropServices;
using CsCheck;
using PehStream.Core;
using PehStream.Core.Detectors;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

public sealed class ChainTests : IDisposable
{
    private const int Slice = SampleClock.SliceSamples;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task On_any_stream_the_graph_agrees_with_the_naive_chain()
    {
        var streams = Gen.Select(
            Gen.Int[1, 9 * Slice],
            Gen.Select(Gen.Int[0, 9], Gen.Int[-40, 40], Gen.Double[1, 30]).Array[0, 8],
            Gen.Select(Gen.Int[0, 9 * Slice], Gen.OneOf(Gen.Int[1, 3], Gen.Int[1, 5000])).Array[0, 2]);
        var searches = Gen.Select(
            Property.OneOf("mean", "norm", "bandpass", "wiener"),
            Property.OneOf(1, 2, 7, 32, 32, 33, 500, 2048),
            Gen.Double[2, 4.5]);
        var graphs = Gen.Select(Gen.Int[1, 4], Gen.Int[1, 5], Property.OneOf(37, 2048, 100_000));
        int triggers = 0;
        foreach ((int index, var (stream, search, graph)) in Gen.Select(streams, searches, graphs).Cases(250).Index())
        {
            float[] samples = Noise(stream.Item1, (ulong)index);
            Array.ForEach(stream.Item2, pulse =>
                GaussianPulse.Add(samples, (pulse.Item1 * Slice) + pulse.Item2, 0.4, pulse.Item3, 3));
            foreach ((int start, int length) in stream.Item3.Where(gap => gap.Item1 < samples.Length))
            {
                Array.Fill(samples, float.NaN, start, Math.Min(length, samples.Length - start));
            }

            string[] settings =
            [
                $"search.filter={search.Item1}",
                $"search.window={search.Item2}",
                $"search.threshold={search.Item3}",
            ];
            RunSummary summary = await Runs.RunAsync(new RunOptions
            {
                Folder = _folder[$"{index}"],
                Overrides = settings,
                Threads = graph.Item1,
                BatchSlices = graph.Item2,
                Source = new ArraySource(samples, graph.Item3),
            });

            Assert.Equal(
                NaiveChain.Detect(samples, Runs.SettingsOf(settings).Search), Runs.Triggers(_folder[$"{index}"]).Select(Hit.Of));
            Assert.Equal(samples.Count(float.IsFinite), SampleClock.ToSamples(summary.LiveSeconds));
            triggers += (int)summary.Triggers;
        }

        Assert.True(triggers > 300, $"{triggers}");
    }

    [FactNeeding(Need.Python, Need.Reference)]
    public async Task The_triggers_equal_the_oracles_also_on_edges_and_in_a_last_partial_slice()
    {
        float[] samples = Noise((4000 * Slice) + 700, seed: 4);
        for (int i = 0; i <= 50; i++)
        {
            // Every 80th slice ends one of the oracle's buffers, and every 256th one of our batches.
            GaussianPulse.Add(samples, (80 * i * Slice) + i - 25, 0.5, 12, 3);
            GaussianPulse.Add(samples, (64 * i * Slice) + 25 - i, 0.1, 7, 5);
        }

        GaussianPulse.Add(samples, samples.Length - 3, 0, 40, 3);
        string path = _folder.Write("samples.f32", MemoryMarshal.AsBytes(samples.AsSpan()));

        await Tool.OutputAsync(Tool.Quiet(_folder["run"], "--input", path));
        double[][] expected =
        [
            .. (await Python.RunAsync(Repository.ReferenceChain, "detect", path)).Trim().Split('\n').Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];

        Hit[] hits = [.. Runs.Triggers(_folder["run"]).Select(Hit.Of)];
        Assert.True(hits.Length > 100);
        Assert.Equal(
            expected.Select(row => (row[0], row[1], row[3])),
            hits.Select(hit => ((double)hit.WindowStart, (double)hit.Peak, hit.AmplitudeSigma)));
        Assert.All(hits, (hit, i) => Assert.Equal(expected[i][2], hit.Snr, 1e-4));
    }

    [Fact]
    public async Task Records_and_matches_follow_their_definitions()
    {
        await Runs.RunAsync(_folder.Path, "duration=6h", "population.bbh.r0=30000");
        Injection[] injections = [.. Runs.Findings(_folder.Path).SelectMany(found => found.Injections)];
        List<Trigger> triggers = Runs.Triggers(_folder.Path);

        Expect.EveryIdOnce(triggers.Count, triggers.Select(trigger => trigger.Id));
        Assert.All(triggers, (trigger, i) =>
        {
            Assert.Equal(triggers.Take(i).All(earlier => earlier.AmplitudeSigma < trigger.AmplitudeSigma), trigger.IsRecord);
            Assert.Equal(
                injections.Where(each => each.TimeGps >= trigger.WindowStartGps && each.TimeGps < trigger.WindowEndGps)
                    .OrderByDescending(each => each.AmplitudeSigma).Select(each => (long?)each.Id).FirstOrDefault(),
                trigger.InjectionId);
        });
    }

    [Theory]
    [InlineData(0f, 0)]
    [InlineData(float.NaN, 0)]
    [InlineData(float.PositiveInfinity, 0)]
    [InlineData(5f, 3)]
    [InlineData(float.MaxValue, 3)]
    public async Task Constant_input_gives_at_most_one_record(float level, int triggers)
    {
        var source = new ArraySource([.. Enumerable.Repeat(level, 3 * Slice)]);

        RunSummary summary = await Runs.RunAsync(new RunOptions { Folder = _folder.Path, Source = source });

        Assert.Equal((triggers, Math.Min(1, triggers)), (summary.Triggers, summary.Records));
    }

    [FactNeeding(Need.PublicData)]
    public async Task GW150914_is_the_last_record_of_the_real_filtered_stream()
    {
        string input = Repository.DataFile("strain/H1-GW150914-filtered-1126259450-24.f32");
        await Tool.OutputAsync("run", "--input", input, "--start-gps", "1126259450", "--out", _folder.Path, "--listen", "off");
        List<Trigger> triggers = Runs.Triggers(_folder.Path);
        Trigger last = triggers.Last(trigger => trigger.IsRecord);

        Assert.Equal(10, triggers.Count);
        Assert.Equal(1126259462.4395, last.TimeGps, 1e-4);
        Assert.Equal((38.97, 26.45), (Math.Round(last.Snr, 2), Math.Round(last.AmplitudeSigma, 2)));
    }

    private static float[] Noise(int length, ulong seed)
    {
        float[] samples = new float[length];
        new GaussianNoise(seed, "H1").Fill(0, samples);
        return samples;
    }
}
