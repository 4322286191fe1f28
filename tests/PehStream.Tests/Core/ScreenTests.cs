using CsCheck;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Window;
using PehStream.Core.Vectors;

namespace PehStream.Tests.Core;

public sealed class ScreenTests
{
    private static readonly Gen<int> WindowCounts = Gen.OneOf(Gen.Const(2048), Gen.Int[IWindowScreen.FewestWindows, 2048]);

    [Fact]
    public void The_byte_screen_keeps_a_window_that_is_made_to_hide_from_it()
    {
        var cases = Gen.Select(
            Gen.Frequency((5, Gen.Const(32)), (5, Gen.Int[1, 70]), (1, Gen.Int[1, 2048])),
            WindowCounts,
            Property.OneOf(0.1, 1, 2.5, 2.5, 4, 30, 500),
            Property.OneOf(1e-42f, 0.031f, 0.031f, 1.031f, 7.84f, 7.9f, 7.97f, 8.1f, 1e9f, 3e38f),
            Gen.Int[0, int.MaxValue]);
        foreach ((int window, int windows, double halfWidthMs, float size, int seed) in cases.Cases(1500))
        {
            var random = new Random(seed);
            double lowHz = random.Next(1, 200);
            WeightedFilter filter = seed % 3 == 0
                ? WeightedFilter.Bandpass(window, lowHz, lowHz + random.Next(1, 300), Processor.WidestVector)
                : WeightedFilter.Wiener(window, halfWidthMs, Processor.WidestVector);
            float[] samples = new float[windows + window - 1];
            Span<float> hidden = samples.AsSpan(AwkwardStart(windows, random), window);

            // Samples with the signs of the weights, just short of a step of the bytes, make the most of every rounding.
            for (int i = 0; i < window; i++)
            {
                float[] impulse = new float[window];
                impulse[i] = 1;
                hidden[i] = size * Math.Sign(filter.Score(impulse));
            }

            ExpectPlainAnswer(filter, samples);
        }
    }

    [Fact]
    public void The_block_screen_keeps_a_window_whose_bound_is_tight_or_whose_samples_cancel()
    {
        var cases = Gen.Select(WindowCounts, Property.OneOf(0, 0, 90, 99.9f, 1e5f, 1e9f, 3e38f), Gen.Int[0, int.MaxValue]);
        foreach ((int windows, float cancelled, int seed) in cases.Cases(1500))
        {
            var random = new Random(seed);
            float[] samples = new float[windows + BlockScreen.WindowSamples - 1];
            Array.Fill(samples, -1);
            Span<float> hidden = samples.AsSpan(AwkwardStart(windows, random), BlockScreen.WindowSamples);
            foreach (ref float sample in hidden)
            {
                sample = 1 + random.NextSingle();
            }

            // Every other window with the large sample has one more that cancels it, so this window stays the loudest.
            hidden[0] -= cancelled;
            hidden[^1] += cancelled;
            samples.AsSpan(samples.IndexOf(hidden[^1]) + 1).Fill(-1 - cancelled);

            Assert.All(Enum.GetValues<VectorWidth>(), width =>
                ExpectPlainAnswer(new MeanFilter(BlockScreen.WindowSamples, width), samples));
        }
    }

    [Theory]
    [InlineData("mean")]
    [InlineData("wiener")]
    [InlineData("bandpass")]
    public void In_noise_a_screen_leaves_under_one_window_in_500(string kind)
    {
        const int Slices = 1000, Windows = 2048;
        ScreenedFilter filter = BuiltInFilters.Create(Runs.SettingsOf($"search.filter={kind}").Search);
        var noise = new GaussianNoise(seed: 4, "H1");
        float[] samples = new float[Windows + filter.WindowSamples - 1];
        int survivors = 0;
        for (int slice = 0; slice < Slices; slice++)
        {
            noise.Fill(slice * Windows, samples);
            survivors += filter.FirstScreen!.FindSurvivors(samples, 4.2, new int[IWindowScreen.MostSurvivors]) ?? Windows;
        }

        Assert.InRange(survivors, 1, Slices * Windows / 500);
    }

    /// <summary>At either end, or where two vectors of windows meet, or anywhere.</summary>
    private static int AwkwardStart(int windows, Random random)
    {
        int seam = Math.Clamp((16 * random.Next(1 + (windows / 16))) + random.Next(-1, 2), 0, windows - 1);
        int[] starts = [0, windows - 1, seam, windows - 1 - seam, windows - random.Next(1, 90), random.Next(windows)];
        return starts[random.Next(starts.Length)];
    }

    // The sharpest test of a screen is a threshold one bit below the answer.
    private static void ExpectPlainAnswer(ScreenedFilter filter, float[] samples)
    {
        LoudestWindow loudest = new PlainFilter(filter).FindLoudest(samples, double.MinValue)!.Value;
        Assert.Equal(loudest, filter.FindLoudest(samples, Math.BitDecrement(loudest.Snr)));
    }
}
