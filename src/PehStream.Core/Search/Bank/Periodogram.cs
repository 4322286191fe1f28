using System.Numerics;
using System.Numerics.Tensors;
using FftFlat;
using MathNet.Numerics;

namespace PehStream.Core.Search.Bank;

/// <summary>
/// The power spectrum of one Welch segment, to the top of the search band, with its mean log power in narrow bands.
/// </summary>
internal sealed record Periodogram(double[] Power, double[] BandLevels)
{
    public const int Seconds = 4;
    public const int StepSeconds = 2;
    public const int Bins = (Seconds * (int)Template.HighHz) + 1;

    private const int BinsPerBand = 64;
    private const int FirstBin = Seconds * (int)Template.LowHz;

    /// <summary>
    /// A segment is an outlier if a band of it has e^1.2, or 3.3 times, the usual power. Noise alone never does.
    /// </summary>
    private const double OutlierLogRatio = 1.2;

    /// <summary>
    /// The mean of the segments that hold no loud transient. A median would also resist them, but it is noisier, and on a
    /// short file that costs SNR.
    /// </summary>
    public static void RobustMean(IReadOnlyList<Periodogram> segments, Span<double> mean)
    {
        double[] excess = new double[segments.Count];
        for (int band = 0; band < segments[0].BandLevels.Length; band++)
        {
            double usual = Median([.. segments.Select(segment => segment.BandLevels[band])]);
            for (int i = 0; i < excess.Length; i++)
            {
                excess[i] = Math.Max(excess[i], segments[i].BandLevels[band] - usual);
            }
        }

        double limit = Math.Max(OutlierLogRatio, Median([.. excess]));
        mean.Clear();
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
    }

    private static double Median(double[] values)
    {
        Array.Sort(values);
        return values[values.Length / 2];
    }

    /// <summary>Measures segments at one rate. White noise of unit variance has a power of 1.</summary>
    internal sealed class Estimator(int rateHz)
    {
        private readonly RealFourierTransform _transform = new(Seconds * rateHz);
        private readonly double[] _taper = MathNet.Numerics.Window.HannPeriodic(Seconds * rateHz);
        private readonly double[] _work = new double[(Seconds * rateHz) + 2];

        /// <summary>Null if the segment has a gap, or a frequency without any power.</summary>
        public Periodogram? Measure(ReadOnlySpan<double> segment)
        {
            double mean = TensorPrimitives.Sum(segment) / segment.Length;
            if (!double.IsFinite(mean))
            {
                return null;
            }

            TensorPrimitives.AddMultiply(segment, -mean, _taper, _work);
            Span<Complex> spectrum = _transform.Forward(_work);
            double[] power = new double[Bins];
            double scale = 1 / TensorPrimitives.SumOfSquares<double>(_taper);
            for (int bin = 0; bin < Bins; bin++)
            {
                power[bin] = scale * spectrum[bin].MagnitudeSquared();
            }

            TensorPrimitives.Log<double>(power, _work);
            double[] levels = new double[(Bins - FirstBin) / BinsPerBand];
            for (int band = 0; band < levels.Length; band++)
            {
                ReadOnlySpan<double> logPowers = _work.AsSpan(FirstBin + (band * BinsPerBand), BinsPerBand);
                levels[band] = TensorPrimitives.Sum(logPowers) / BinsPerBand;
            }

            return levels.All(double.IsFinite) ? new Periodogram(power, levels) : null;
        }
    }
}
