using CsCheck;
using MathNet.Numerics.Statistics;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Window;
using PehStream.Core.Signal.Filters;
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
            Gen.OneOf(Gen.Int[1, 70], Gen.Int[1, 600]),
            Gen.OneOf(Gen.Const(2048), Gen.Int[1, 2048]),
            Property.OneOf(0, 0, 3, -50, 1e4f, -1e7f, 1e20f, 3e38f),
            Property.OneOf(0f, 0f, 0f, 100f, -100f),
            Gen.UInt);
        foreach ((int window, int windows, float spike, float offset, uint seed) in cases.Cases(400))
        {
            float[] samples = new float[windows + window - 1];
            new GaussianNoise(seed, "H1").Fill(0, samples);
            samples = Array.ConvertAll(samples, sample => sample + offset);
            samples[seed % samples.Length] += spike;
            SearchSettings search = Runs.SettingsOf($"search.filter={kind}", $"search.window={window}").Search;
            LoudestWindow loudest = new Plain(BuiltInFilters.Create(search)).FindLoudest(samples, double.MinValue)!.Value;

            // The sharpest test of a screen is a threshold one bit below the answer.
            foreach (ScreenedFilter filter in Enum.GetValues<VectorWidth>().Select(width => BuiltInFilters.Create(search, width)))
            {
                Assert.Equal(loudest, filter.FindLoudest(samples, Math.BitDecrement(loudest.Snr)));
                Assert.Null(filter.FindLoudest(samples, loudest.Snr));
            }
        }
    }

    [Fact]
    public void The_coarse_screen_keeps_a_window_that_is_made_to_hide_from_it()
    {
        var cases = Gen.Select(
            Gen.Frequency((5, Gen.Const(32)), (5, Gen.Int[1, 70]), (1, Gen.Int[1, 2048])),
            Gen.OneOf(Gen.Const(2048), Gen.Int[CoarseScreen.FewestWindows, 2048]),
            Property.OneOf(0.1, 1, 2.5, 2.5, 4, 30, 500),
            Property.OneOf(1e-42f, 1e-3f, 1, 1, 1e9f, 1e29f, 3e38f),
            Gen.Int[0, int.MaxValue]);
        foreach ((int window, int windows, double halfWidthMs, float size, int seed) in cases.Cases(1500))
        {
            var random = new Random(seed);
            double lowHz = random.Next(1, 200);
            double highHz = lowHz + random.Next(1, 300);
            WeightedFilter[] filters = Array.ConvertAll(Enum.GetValues<VectorWidth>(), width => seed % 3 == 0
                ? WeightedFilter.Bandpass(window, lowHz, highHz, width)
                : WeightedFilter.Wiener(window, halfWidthMs, width));

            // Lanes meet at multiples of 16 windows, counted from either end.
            int seam = Math.Clamp((16 * random.Next(1 + (windows / 16))) + random.Next(-1, 2), 0, windows - 1);
            int[] starts = [0, windows - 1, seam, windows - 1 - seam, random.Next(windows)];
            float[] samples = new float[windows + window - 1];
            Span<float> hidden = samples.AsSpan(starts[random.Next(starts.Length)], window);

            // Samples of one size with the signs of the weights make the most of those that the screen leaves out.
            for (int i = 0; i < window; i++)
            {
                float[] impulse = new float[window];
                impulse[i] = 1;
                hidden[i] = size * Math.Sign(filters[0].Score(impulse));
            }

            // A sharp peak does the same for the windows that it leaves out.
            if (random.Next(2) == 0)
            {
                int reach = random.Next(1, 5);
                for (int i = 0; i < window; i++)
                {
                    int distance = Math.Abs(i - (window / 2));
                    hidden[i] *= distance > reach && distance <= reach + 1 ? -1 : 1;
                }
            }

            LoudestWindow loudest = new Plain(filters[0]).FindLoudest(samples, double.MinValue)!.Value;
            Assert.All(filters, filter => Assert.Equal(loudest, filter.FindLoudest(samples, Math.BitDecrement(loudest.Snr))));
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

    private sealed class Plain(WindowFilter inner) : WindowFilter(inner.WindowSamples)
    {
        public override double Score(ReadOnlySpan<float> window) => inner.Score(window);
    }
}
