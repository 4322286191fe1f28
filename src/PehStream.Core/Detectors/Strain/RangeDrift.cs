using System.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// The slow wander of a detector's range. It is log-normal with a mean of 1, and the noise goes as its inverse.
/// </summary>
internal sealed class RangeDrift(ulong seed, DetectorSettings detector)
{
    /// <summary>An independent value is drawn this often.</summary>
    private const double KnotSeconds = 2 * 3600;

    private readonly ulong _key = SplitMix.Key(seed, detector.Ifo, "drift");
    private readonly double _logDeviation = Math.Sqrt(Math.Log(1 + (detector.RangeDrift * detector.RangeDrift)));

    /// <summary>The noise over its curve, so many seconds into the run.</summary>
    public double NoiseFactorAt(double seconds)
    {
        double knots = seconds / KnotSeconds;
        long before = (long)Math.Floor(knots);
        double progress = knots - before;

        // Weights whose squares sum to 1 keep the variance steady, and easing them leaves no corner at a knot.
        double eased = progress * progress * (3 - (2 * progress));
        (double ofNext, double ofLast) = Math.SinCos(eased * Math.PI / 2);
        double gaussian = (ofLast * GaussianAt(before)) + (ofNext * GaussianAt(before + 1));
        return Math.Exp(_logDeviation * ((_logDeviation / 2) - gaussian));
    }

    /// <summary>Scales one whole second of noise, along a straight line.</summary>
    public void Apply(long second, Span<double> noise)
    {
        if (_logDeviation == 0)
        {
            return;
        }

        double first = NoiseFactorAt(second);
        double step = (NoiseFactorAt(second + 1) - first) / noise.Length;
        for (int i = 0; i < noise.Length; i += Vector<double>.Count)
        {
            Vector<double> factors = Vector.Create(first) + (step * (Vector<double>.Indices + Vector.Create((double)i)));
            (factors * new Vector<double>(noise[i..])).CopyTo(noise[i..]);
        }
    }

    private double GaussianAt(long knot) => new SplitMix(SplitMix.At(_key, (ulong)knot)).NextGaussian();
}
