using CsCheck;
using MathNet.Numerics.Statistics;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Window;
using PehStream.Core.Sky;
using PehStream.Core.Vectors;

namespace PehStream.Tests.Core;

public sealed class FilterTests
{
    public static TheoryData<string> Kinds { get; } = ["mean", "norm", "bandpass", "wiener"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void In_noise_each_filter_gives_a_standard_score(string kind)
    {
        const int Windows = 100_000;
        ScreenedFilter filter = BuiltInFilters.Create(Runs.SettingsOf($"search.filter={kind}").Search);
        float[] noise = new float[Windows * filter.WindowSamples];
        new GaussianNoise(seed: 2, "H1").Fill(0, noise);
        double[] scores = [.. noise.Chunk(filter.WindowSamples).Select(window => filter.Score(window))];

        Expect.Near(0, scores.Mean(), Math.Sqrt(1.0 / Windows));
        Expect.Near(1, scores.Variance(), Math.Sqrt(2.0 / Windows));
    }

    [Fact]
    public void The_Wiener_filter_recovers_the_optimal_SNR()
    {
        float[] window = new float[32];
        GaussianPulse.Add(window, 16, 0, 8 / GaussianPulse.SnrPerAmplitude(2.56), 2.56);

        Assert.Equal(8, BuiltInFilters.Create(new SearchSettings { Filter = FilterKind.Wiener }).Score(window), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_vector_search_finds_exactly_what_the_plain_one_does(string kind)
    {
        var cases = Gen.Select(
            Gen.OneOf(Gen.Const(32), Gen.Int[1, 70], Gen.Int[1, 600]),
            Gen.OneOf(Gen.Const(2048), Gen.Int[1, 2048]),
            Property.OneOf(0, 0, 3, -50, 1e4f, -1e7f, 1e20f, 3e38f),
            Property.OneOf(0f, 0f, 0f, 100f, -100f),
            Gen.UInt);
        foreach ((int window, int windows, float spike, float offset, uint seed) in cases.Cases(500))
        {
            float[] samples = new float[windows + window - 1];
            new GaussianNoise(seed, "H1").Fill(0, samples);
            samples = Array.ConvertAll(samples, sample => sample + offset);
            samples[seed % samples.Length] += spike;
            SearchSettings search = Runs.SettingsOf($"search.filter={kind}", $"search.window={window}").Search;
            LoudestWindow loudest = new PlainFilter(BuiltInFilters.Create(search)).FindLoudest(samples, double.MinValue)!.Value;

            // The sharpest test of a screen is a threshold one bit below the answer.
            foreach (ScreenedFilter filter in Enum.GetValues<VectorWidth>().Select(width => BuiltInFilters.Create(search, width)))
            {
                Assert.Equal(loudest, filter.FindLoudest(samples, Math.BitDecrement(loudest.Snr)));
                Assert.Null(filter.FindLoudest(samples, loudest.Snr));
            }
        }
    }

    [Fact]
    public void Of_equal_windows_the_first_is_the_loudest() =>
        Assert.Equal(0, BuiltInFilters.Create(new SearchSettings()).FindLoudest([.. Enumerable.Repeat(4f, 2079)], 4.2)?.Start);

    [Fact]
    public void The_gate_sees_a_sample_one_bit_above_it_at_every_position()
    {
        foreach (Gate gate in Enum.GetValues<VectorWidth>().Select(width => new Gate(3.2, width)))
        {
            // The float nearest to 3.2 is above it.
            float[] samples = [.. Enumerable.Repeat(MathF.BitDecrement(3.2f), 203)];
            Assert.False(gate.Passes(samples));
            Assert.All(Enumerable.Range(0, samples.Length), i =>
                Assert.True(gate.Passes([.. samples[..i], 3.2f, .. samples[(i + 1)..]])));
        }
    }
}
