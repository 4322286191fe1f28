using System.Numerics;
using FftFlat;
using MathNet.Numerics;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors.Strain;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Strain;

/// <summary>Makes strain for the tests of its model, and measures it from the samples alone.</summary>
internal static class Bench
{
    public const int RateHz = 2048;
    public const double StartGps = 1_400_000_000;

    public static AsdCurve O4 { get; } = BuiltInCurves.Of("o4");

    public static GivenMerger Merger { get; } = new()
    {
        TimeGps = StartGps + 40.3,
        Binary = new Binary(36, 29, 0.3, -0.4),
        LuminosityDistanceMpc = 400,
        RightAscensionRadians = 1.95,
        DeclinationRadians = -1.27,
        PsiRadians = 0.82,
        InclinationRadians = 0.9,
        PhaseRadians = 0.4,
    };

    public static Settings SettingsOf(DetectorSettings? detector = null, int rateHz = RateHz) => new()
    {
        StartGps = StartGps,
        Detector = detector ?? new DetectorSettings(),
        Emulator = new EmulatorSettings { Kind = EmulatorKind.Strain, RateHz = rateHz },
    };

    public static StrainSky SkyOf(Settings settings, params GivenMerger[] given) => new(settings, given, withPopulations: false);

    public static EmulatedStrain Emulated(DetectorSettings detector, AsdCurve? curve = null, int rateHz = RateHz) =>
        new(SettingsOf(detector, rateHz), detector, curve ?? O4);

    /// <summary>The mergers alone, without noise.</summary>
    public static InjectedStrain Waves(StrainSky sky, string ifo = "H1", int rateHz = RateHz) =>
        new(new Silence { RateHz = rateHz }, Site.Of(ifo), sky);

    public static double[] Seconds(this IRawStrain strain, int first, int count)
    {
        double[] samples = new double[count * strain.RateHz];
        strain.Read((long)first * strain.RateHz, samples);
        return samples;
    }

    /// <summary>Reads pieces of any length from a sample to half a minute, in a random order.</summary>
    public static double[] SecondsInPieces(this IRawStrain strain, int first, int count)
    {
        var random = new Random(1);
        double[] samples = new double[count * strain.RateHz];
        List<(int Start, int Length)> pieces = [];
        for (int start = 0; start < samples.Length; start += pieces[^1].Length)
        {
            pieces.Add((start, Math.Min(samples.Length - start, (int)Math.Pow(30 * strain.RateHz, random.NextDouble()))));
        }

        foreach ((int start, int length) in pieces.OrderBy(_ => random.Next()))
        {
            strain.Read(((long)first * strain.RateHz) + start, samples.AsSpan(start, length));
        }

        return samples;
    }

    public static SampleRange Range(int firstSecond, int seconds) =>
        new((long)firstSecond * SampleClock.RateHz, (long)(firstSecond + seconds) * SampleClock.RateHz);

    public static List<ListedInjection> Rows(this StrainTruth truth, SampleRange range)
    {
        List<ListedInjection> rows = [];
        truth.List(range, rows);
        return rows;
    }

    public static double[] Minus(this double[] first, double[] second) => [.. first.Zip(second, (a, b) => a - b)];

    /// <summary>Compares bits, so that NaN equals NaN, and does it faster than an assertion on each sample.</summary>
    public static void AssertSame(double[] expected, double[] actual) =>
        Assert.Equal(expected.Length, expected.AsSpan().CommonPrefixLength(actual));

    public static Complex[] Spectrum(ReadOnlySpan<double> samples)
    {
        double[] work = [.. samples, 0, 0];
        return new RealFourierTransform(samples.Length).Forward(work).ToArray();
    }

    /// <summary>The one-sided power spectral density, from Hann windows that do not overlap.</summary>
    public static double[] Psd(double[] samples, int rateHz, int windowSeconds)
    {
        double[] window = Window.HannPeriodic(windowSeconds * rateHz);
        double scale = 2 / (0.375 * samples.Length * rateHz);
        double[] psd = new double[(window.Length / 2) + 1];
        foreach (double[] segment in samples.Chunk(window.Length))
        {
            Complex[] spectrum = Spectrum([.. segment.Zip(window, (sample, weight) => sample * weight)]);
            for (int bin = 0; bin < psd.Length; bin++)
            {
                psd[bin] += scale * spectrum[bin].MagnitudeSquared();
            }
        }

        return psd;
    }

    public static double OptimalSnr(double[] signal, AsdCurve curve, double lowHz = 0, double highHz = RateHz / 2)
    {
        double binHz = (double)RateHz / signal.Length;
        double sum = Spectrum(signal).Index()
            .Where(bin => bin.Index * binHz >= lowHz && bin.Index * binHz <= highHz)
            .Sum(bin => bin.Item.MagnitudeSquared() / Math.Pow(curve.At(bin.Index * binHz), 2));
        return Math.Sqrt(4 * binHz * sum) / RateHz;
    }

    /// <summary>Zeros at any rate, or a gap while it has none.</summary>
    internal sealed class Silence : IRawStrain
    {
        public int RateHz { get; set; }

        public void Read(long offset, Span<double> strain) => strain.Fill(RateHz == 0 ? double.NaN : 0);
    }
}
