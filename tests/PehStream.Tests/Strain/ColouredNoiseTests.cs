using System.Numerics;
using FftFlat;
using MathNet.Numerics.Statistics;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Detectors.Strain;
using PehStream.Formats.Tables;

namespace PehStream.Tests.Strain;

public sealed class ColouredNoiseTests
{
    private static readonly DetectorSettings Quiet = new();

    private static readonly DetectorSettings Untidy = new()
    {
        GlitchRateHz = 0.5,
        RangeDrift = 0.1,
        HasMainsLines = true,
        DutyCycle = 0.7,
        MeanLockHours = 0.005,
    };

    [Theory]
    [InlineData(1024, 512)]
    [InlineData(16384, 48)]
    public void Measured_noise_is_on_its_curve_up_to_the_Nyquist_frequency(int rateHz, int seconds)
    {
        const int WindowSeconds = 16;
        double[] psd = Bench.Psd(Bench.Emulated(Quiet, rateHz: rateHz).Seconds(0, seconds), rateHz, WindowSeconds);
        for (int first = 10 * WindowSeconds; first < psd.Length - 1; first = first * 3 / 2)
        {
            int bins = Math.Min(first / 2, psd.Length - 1 - first);
            double ratio = Enumerable.Range(first, bins)
                .Average(bin => psd[bin] / Math.Pow(Bench.O4.At((double)bin / WindowSeconds), 2));

            // A Hann window makes its bins worth 18/35 as many independent ones.
            Expect.Near(1, ratio, Math.Sqrt(35.0 / 18 / (bins * seconds / WindowSeconds)));
        }
    }

    [Theory]
    [InlineData("o4")]
    [InlineData("design")]
    public void The_filter_is_within_one_per_cent_of_a_built_in_curve(string name) =>
        AssertFilterFollows(BuiltInCurves.Of(name), tolerance: 0.01);

    [TheoryNeeding(Need.PublicData)]
    [InlineData("aLIGO_ZERO_DET_high_P_asd.txt")]
    [InlineData("aLIGO_O4_high_asd.txt")]
    public void The_filter_is_within_two_per_cent_of_a_table_with_lines(string file) => AssertFilterFollows(
        NoiseCurve.Of(Quiet with { NoiseCurve = Repository.DataFile($"noise-curves/{file}") }), tolerance: 0.02);

    [Fact]
    public void A_line_narrower_than_the_filter_keeps_its_power() => AssertFilterFollows(
        new AsdCurve([(10, 1e-23), (99.95, 1e-23), (100, 1e-21), (100.05, 1e-23), (500, 1e-23)]), tolerance: 0.02);

    /// <summary>One long transform has no edge where the blocks do. The two rates end their splits differently.</summary>
    [Theory]
    [InlineData(1024)]
    [InlineData(2048)]
    public void Blocks_are_pieces_of_one_convolution_with_no_seam(int rateHz)
    {
        const int Seconds = 128;
        double[] gains = NoiseFilter.Gains(Bench.O4, rateHz, 32);
        double[] taps = new RealFourierTransform(32 * rateHz).Inverse(Array.ConvertAll(gains, gain => (Complex)gain)).ToArray();
        double[] filter = new double[Seconds * rateHz];
        taps.AsSpan(0, 16 * rateHz).CopyTo(filter);
        taps.AsSpan(16 * rateHz, 16 * rateHz).CopyTo(filter.AsSpan(^(16 * rateHz)));
        float[] white = new float[filter.Length];
        new GaussianNoise(1, "H1").Fill(0, white);
        Complex[] spectrum = Bench.Spectrum(Array.ConvertAll(white, sample => (double)sample));
        Complex[] product = [.. spectrum.Zip(Bench.Spectrum(filter), Complex.Multiply)];
        double[] expected = new RealFourierTransform(filter.Length).Inverse(product).Slice(4 * rateHz, 120 * rateHz).ToArray();

        double[] errors = Bench.Emulated(Quiet, rateHz: rateHz).Seconds(0, 120).Minus(expected);

        // The filter's floats round at 3e-7 of the noise, and the worst of these samples is some five times that.
        Assert.InRange(errors.MaximumAbsolute() / expected.RootMeanSquare(), 0, 3e-6);
    }

    [Fact]
    public void Noise_is_Gaussian_and_each_detector_and_seed_has_its_own()
    {
        var level = new AsdCurve([(10, Math.Sqrt(2.0 / Bench.RateHz))]);
        double[] noise = Bench.Emulated(Quiet, level).Seconds(0, 200);
        double[] elsewhere = Bench.Emulated(Quiet with { Ifo = "L1" }, level).Seconds(0, 200);
        double[] reseeded = new EmulatedStrain(Bench.SettingsOf() with { Seed = 2 }, Quiet, level).Seconds(0, 200);
        double unit = 1 / Math.Sqrt(noise.Length);

        Expect.Near(1, noise.Variance(), Math.Sqrt(2) * unit);
        Expect.Near(0, noise.Skewness(), Math.Sqrt(6) * unit);
        Expect.Near(0, noise.Kurtosis(), Math.Sqrt(24) * unit);
        Expect.Poisson(0.0027 * noise.Length, noise.Count(sample => Math.Abs(sample) > 3));
        Expect.Near(0, Correlation.Pearson(noise, elsewhere), unit);
        Expect.Near(0, Correlation.Pearson(noise, reseeded), unit);
    }

    [Fact]
    public void No_way_of_cutting_the_reads_changes_a_bit() =>
        Bench.AssertSame(Bench.Emulated(Untidy).Seconds(-3, 150), Bench.Emulated(Untidy).SecondsInPieces(-3, 150));

    [Fact]
    public void There_is_no_data_before_the_start_or_out_of_lock()
    {
        List<SampleRange> locks = [];
        new LockSchedule(1, Untidy).AddLocked(Bench.Range(0, 300), locks);
        double[] strain = Bench.Emulated(Untidy, rateHz: SampleClock.RateHz).Seconds(-2, 302);

        Assert.True(locks.Count > 3);
        Assert.DoesNotContain(strain.Index(), sample =>
            double.IsFinite(sample.Item) != locks.Exists(locked => locked.Contains(sample.Index - (2 * SampleClock.RateHz))));
    }

    [Fact]
    public void The_range_has_a_mean_of_1_and_the_deviation_asked_for()
    {
        var drift = new RangeDrift(1, Quiet with { RangeDrift = 0.2 });
        double[] ranges = [.. Enumerable.Range(0, 20_000).Select(i => 1 / drift.NoiseFactorAt(20_011.0 * i))];

        Expect.Near(1, ranges.Mean(), 0.2 / Math.Sqrt(ranges.Length));
        Expect.Near(0.2, ranges.StandardDeviation(), 0.2 * Math.Sqrt(0.67 / ranges.Length));
    }

    [Fact]
    public void Drift_scales_the_noise_without_a_step()
    {
        DetectorSettings drifting = Quiet with { RangeDrift = 0.3 };
        var drift = new RangeDrift(1, drifting);
        double[] factors =
            [.. Bench.Emulated(drifting).Seconds(3000, 60).Zip(Bench.Emulated(Quiet).Seconds(3000, 60), (a, b) => a / b)];
        double meanStep = Math.Abs(factors[^1] - factors[0]) / factors.Length;

        Expect.Relative(drift.NoiseFactorAt(3000), factors[0], 1e-12);
        Assert.InRange(factors[1..].Minus(factors[..^1]).MaximumAbsolute(), meanStep, 1.1 * meanStep);
    }

    [Theory]
    [InlineData("H1", 60)]
    [InlineData("V1", 50)]
    public void Mains_lines_stand_at_the_harmonics_of_the_local_grid(string ifo, int hz)
    {
        DetectorSettings detector = Quiet with { Ifo = ifo };
        double[] hum = Bench.Emulated(detector with { HasMainsLines = true }).Seconds(46, 4)
            .Minus(Bench.Emulated(detector).Seconds(46, 4));
        double[] sizes = Array.ConvertAll(Bench.Spectrum(hum), Complex.Abs);
        double floor = 1e-6 * sizes.Max();
        IEnumerable<double> linesHz = sizes.Index().Where(bin => bin.Item > floor).Select(bin => bin.Index / 4.0);

        Assert.Equal([hz, 2 * hz, 3 * hz, 4 * hz, 5 * hz], linesHz);
        Expect.Relative(Math.Sqrt(2 * 30) * Bench.O4.At(hz), 2 * sizes[4 * hz] / hum.Length, 0.01);
    }

    /// <summary>The filter's gains give the expected spectrum exactly, where a measurement would need hours of noise.</summary>
    private static void AssertFilterFollows(AsdCurve curve, double tolerance)
    {
        const int BinsPerHz = 32;
        double[] gains = NoiseFilter.Gains(curve, Bench.RateHz, BinsPerHz);
        for (int first = 10 * BinsPerHz; first < gains.Length; first += first / 4)
        {
            IEnumerable<int> band = Enumerable.Range(first, Math.Min(first / 4, gains.Length - first));
            double made = band.Sum(bin => gains[bin] * gains[bin] * 2 / Bench.RateHz);
            double wanted = band.Sum(bin => Math.Pow(curve.At((double)bin / BinsPerHz), 2));
            Expect.Relative(Math.Sqrt(wanted), Math.Sqrt(made), tolerance);
        }
    }
}
