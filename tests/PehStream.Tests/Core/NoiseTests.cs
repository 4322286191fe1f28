using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using PehStream.Core;
using PehStream.Core.Detectors;
using PehStream.Core.Randomness;
using PehStream.Core.Search.Window;
using PehStream.Core.Vectors;

namespace PehStream.Tests.Core;

public sealed class NoiseTests
{
    private const int Count = 1 << 23, Pairs = SampleClock.SliceSamples / 2;

    private static readonly float[] Noise = Make(seed: 1, "H1", Count);

    [Fact]
    public void The_first_four_moments_are_Gaussian()
    {
        (double Mean, double Variance)[] powers = [(0, 1), (1, 2), (0, 15), (3, 96)];

        Assert.All(powers, (power, i) =>
            Expect.Near(power.Mean, Noise.Average(sample => Math.Pow(sample, i + 1)), Math.Sqrt(power.Variance / Count)));
    }

    [Fact]
    public void The_histogram_is_Gaussian()
    {
        const int Bins = 256;
        double chiSquared = Noise.CountBy(sample => (int)(Bins * Normal.CDF(0, 1, sample)))
            .Sum(bin => Math.Pow(bin.Value - (Count / Bins), 2) / (Count / Bins));

        Expect.Near(Bins - 1, chiSquared, Math.Sqrt(2 * (Bins - 1)));
    }

    // The lags include the generators' interleaving, the two halves of a Box-Muller pair, and whole slices.
    [Fact]
    public void Neither_the_samples_nor_their_squares_are_correlated()
    {
        float[] squares = Array.ConvertAll(Noise, sample => ((sample * sample) - 1) / MathF.Sqrt(2));

        Assert.All([.. Enumerable.Range(1, 40), 1023, 1024, 1025, 2047, 2048, 4096], lag =>
        {
            Uncorrelated(Noise.AsSpan(lag), Noise.AsSpan(..^lag));
            Uncorrelated(squares.AsSpan(lag), squares.AsSpan(..^lag));
        });
    }

    [Theory]
    [InlineData(0, "H1")]
    [InlineData(2, "H1")]
    [InlineData(1, "L1")]
    public void Other_seeds_and_detectors_are_uncorrelated(ulong seed, string ifo)
    {
        float[] other = Make(seed, ifo, Count);

        Uncorrelated(Noise, other);
        Uncorrelated(Noise.AsSpan(SampleClock.SliceSamples), other.AsSpan(..^SampleClock.SliceSamples));
    }

    [Fact]
    public void The_counts_in_the_tail_are_Gaussian()
    {
        const long Total = 1L << 30;
        var noise = new GaussianNoise(seed: 3, "H1");
        var beyondFour = new Gate(4);
        float[] part = new float[1 << 14];
        List<float> loud = [];
        for (long start = 0; start < Total; start += part.Length)
        {
            noise.Fill(start, part);
            for (int i = 0; i < part.Length; i += 256)
            {
                loud.AddRange(beyondFour.Passes(part.AsSpan(i, 256)) ? part[i..(i + 256)].Where(sample => sample > 4) : []);
            }
        }

        Assert.All([4, 4.5, 5, 5.5], level =>
            Expect.Poisson(Total * Normal.CDF(0, 1, -level), loud.Count(sample => sample > level)));
    }

    // A word of zero leaves the whole uniform to the extra bits. The smallest of ten million draws is beyond 8.5 sigma.
    [Fact]
    public void Extreme_bits_give_the_Gaussian_tail_beyond_eight_and_a_half_sigma()
    {
        const int Slices = 10_000;
        float[] words = new float[SampleClock.SliceSamples], samples = new float[SampleClock.SliceSamples];
        List<float> radii = [];
        for (ulong key = 0; key < Slices; key++)
        {
            Transform<Lanes128>(words, SplitMix.At(7, key), samples);
            radii.AddRange(samples.Take(Pairs).Where(radius => radius > 7));
        }

        Assert.All([7, 7.5, 8, 8.25, 8.5], radius => Expect.Poisson(
            (double)Slices * Pairs * Math.Exp(-radius * radius / 2) * Math.Pow(2, 31), radii.Count(each => each > radius)));
        Assert.True(radii.Max() > 8.5);
    }

    [Fact]
    public void The_transform_agrees_with_double_precision_at_every_depth()
    {
        var random = new SplitMix(5);
        uint[] words =
        [
            .. Enumerable.Range(0, 2 * Pairs).Select(i => (uint)(random.NextBits() >> (i < Pairs ? 32 + (i % 32) : 32))),
        ];
        float[] samples = new float[2 * Pairs];
        Transform<Lanes256>(MemoryMarshal.Cast<uint, float>(words).ToArray(), tailKey: 9, samples);

        Assert.All(Enumerable.Range(0, Pairs), i =>
        {
            double fraction = words[i] < 1 << 16 ? SplitMix.At(9, (ulong)i) / Math.Pow(2, 64) : 0.5;
            double radius = Math.Sqrt(-2 * Math.Log(((words[i] >> 1) + fraction) / Math.Pow(2, 31)));
            double angle = Math.PI * (((int)words[i + Pairs] / Math.Pow(2, 32)) + (words[i + Pairs] & 1));
            Assert.Equal(radius * Math.Cos(angle), samples[i], 2e-6 * (1 + radius));
            Assert.Equal(radius * Math.Sin(angle), samples[i + Pairs], 2e-6 * (1 + radius));
        });
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Any_stretch_can_be_made_alone_at_any_vector_width(int bits)
    {
        float[] part = new float[300_001];
        new GaussianNoise(seed: 1, "H1", (VectorWidth)bits).Fill(4099, part);

        Assert.True(part.AsSpan().SequenceEqual(Noise.AsSpan(4099, part.Length)));
    }

    private static void Transform<T>(float[] words, ulong tailKey, float[] samples)
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < RandomBits.WordsPerStep; lane += T.Count)
        {
            GaussianKernel<T, GivenWords<T>>.Fill(new GivenWords<T>(words, lane), lane, tailKey, samples);
        }
    }

    private static float[] Make(ulong seed, string ifo, int count)
    {
        float[] samples = new float[count];
        new GaussianNoise(seed, ifo).Fill(0, samples);
        return samples;
    }

    private static void Uncorrelated(ReadOnlySpan<float> first, ReadOnlySpan<float> second) =>
        Expect.Near(0, TensorPrimitives.Dot(first, second), Math.Sqrt(first.Length));

    private struct GivenWords<T>(float[] words, int next) : IWordStream<T>
        where T : struct, ILanes<T>
    {
        public T Next()
        {
            T vector = T.Load(in words[next], 0);
            next += RandomBits.WordsPerStep;
            return vector;
        }
    }
}
