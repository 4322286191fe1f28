using System.Numerics;
using System.Numerics.Tensors;
using FftFlat;
using MathNet.Numerics;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>
/// The power spectrum of one Welch segment, with its mean log power in narrow bands. It is one-sided, and per hertz.
/// </summary>
internal sealed record Periodogram(double[] Power, double[] BandLevels)
{
    public const int Seconds = 4;
    public const int StepSeconds = 2;

    private const int BinsPerBand = 64;
    private const int FirstBin = Seconds * 20;

    /// <summary>
    /// A segment is an outlier if a band of it has e^1.4, or 4 times, the usual power. Noise alone hardly ever does.
    /// </summary>
    private const double OutlierLogRatio = 1.4;

    /// <summary>
    /// The mean of the segments that hold no loud transient. A median would also resist them, but it is noisier, and on a
    /// short file that costs SNR.
    /// </summary>
    /// <returns>The mean, and how many segments it has.</returns>
    public static (double[] Power, int Segments) RobustMean(IReadOnlyList<Periodogram> segments)
    {
        double[] excess = new double[segments.Count];
        double[] levels = new double[segments.Count];
        for (int band = 0; band < segments[0].BandLevels.Length; band++)
        {
            for (int i = 0; i < levels.Length; i++)
            {
                levels[i] = segments[i].BandLevels[band];
            }

            double usual = Median.Of(levels);
            for (int i = 0; i < excess.Length; i++)
            {
                excess[i] = Math.Max(excess[i], levels[i] - usual);
            }
        }

        double limit = Math.Max(OutlierLogRatio, Median.Of(excess));
        double[] mean = new double[segments[0].Power.Length];
        int kept = 0;
        for (int i = 0; i < excess.Length; i++)
        {
            if (excess[i] <= limit)
            {
                TensorPrimitives.Add(mean, segments[i].Power, mean);
                kept++;
            }
        }

        TensorPrimitives.Divide(mean, kept, mean);
        return (mean, kept);
    }

    /// <summary>Measures segments at one rate, up to a frequency that the rate can hold.</summary>
    internal sealed class Estimator(int rateHz, int topHz)
    {
        private readonly RealFourierTransform _transform = new(Seconds * rateHz);
        private readonly double[] _work = new double[(Seconds * rateHz) + 2];

        /// <summary>The square of Hann's window. Seismic noise can be 10^9 times the noise in band, and must not leak.</summary>
        private readonly double[] _taper =
            [.. MathNet.Numerics.Window.HannPeriodic(Seconds * rateHz).Select(hann => hann * hann)];

        /// <summary>Null if the segment has a gap, or a frequency without any power.</summary>
        public Periodogram? Measure(ReadOnlySpan<double> segment)
        {
            const double MeanSquareOfTaper = 35.0 / 128;

            TensorPrimitives.AddMultiply(segment, -segment[0], _taper, _work);
            Span<Complex> spectrum = _transform.Forward(_work);
            double[] power = new double[(Seconds * topHz) + 1];
            double scale = 2 / (MeanSquareOfTaper * segment.Length * rateHz);
            for (int bin = 0; bin < power.Length; bin++)
            {
                power[bin] = scale * spectrum[bin].MagnitudeSquared();
            }

            double[] levels = new double[(power.Length - FirstBin) / BinsPerBand];
            for (int band = 0; band < levels.Length; band++)
            {
                levels[band] = MeanLog(power.AsSpan(FirstBin + (band * BinsPerBand), BinsPerBand));
            }

            return levels.All(double.IsFinite) ? new Periodogram(power, levels) : null;
        }

        /// <summary>Logarithms are slow, so it takes one of every four values' product.</summary>
        private static double MeanLog(ReadOnlySpan<double> values)
        {
            // The product of four powers of strain could underflow.
            double scale = 1 / values[0];
            double sum = 0;
            for (int i = 0; i < values.Length; i += 4)
            {
                sum += Math.Log(values[i] * scale * values[i + 1] * scale * values[i + 2] * scale * values[i + 3] * scale);
            }

            return (sum / values.Length) - Math.Log(scale);
        }
    }
}
