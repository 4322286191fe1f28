using System.Numerics;
using System.Numerics.Tensors;
using FftFlat;
using MathNet.Numerics;
using PehStream.Core.Configuration;

namespace PehStream.Core.Detectors.Strain;

/// <summary>Turns glitches into samples, at the height that gives each its SNR in the noise of its moment.</summary>
internal sealed class GlitchMaker(AsdCurve curve, RangeDrift drift, int rateHz)
{
    private const int Seconds = 2 * GlitchShape.LongestHalfSeconds;

    private readonly RealFourierTransform _transform = new(Seconds * rateHz);
    private readonly double[] _psd = NoiseSpectrum.PsdByBin(curve, rateHz, Seconds);
    private readonly double[] _shape = new double[Seconds * rateHz];
    private readonly double[] _work = new double[(Seconds * rateHz) + 2];

    /// <summary>Adds whatever part of a glitch falls in the strain that starts at an offset.</summary>
    public void Add(StrainGlitch glitch, long offset, Span<double> strain)
    {
        int perClockSample = rateHz / SampleClock.RateHz;
        int halfSamples = (int)(glitch.Shape.HalfSeconds * rateHz) + perClockSample;
        long centre = glitch.Sample * perClockSample;
        var covered = new SampleRange(centre - halfSamples, centre + halfSamples + 1);
        SampleRange shared = covered.Intersect(new SampleRange(offset, offset + strain.Length));
        if (shared.IsEmpty)
        {
            return;
        }

        Span<double> shape = _shape.AsSpan(0, (int)covered.Length);
        for (int i = 0; i < shape.Length; i++)
        {
            shape[i] = glitch.Shape.At((i - halfSamples - (glitch.Fraction * perClockSample)) / rateHz);
        }

        double noiseFactor = drift.NoiseFactorAt(SampleClock.ToSeconds(glitch.Sample));
        TensorPrimitives.Multiply(shape, glitch.OptimalSnr * noiseFactor / SnrOf(shape), shape);

        Span<double> target = strain.Slice((int)(shared.Start - offset), (int)shared.Length);
        TensorPrimitives.Add(target, shape.Slice((int)(shared.Start - covered.Start), target.Length), target);
    }

    /// <summary>The root of 4 times the integral of |h(f)|^2 over the noise's power, from the samples themselves.</summary>
    private double SnrOf(ReadOnlySpan<double> samples)
    {
        samples.CopyTo(_work);
        _work.AsSpan(samples.Length).Clear();
        Span<Complex> spectrum = _transform.Forward(_work);

        double sum = 0;
        for (int bin = 0; bin < spectrum.Length; bin++)
        {
            double share = bin == 0 || bin == spectrum.Length - 1 ? 0.5 : 1;
            sum += share * spectrum[bin].MagnitudeSquared() / _psd[bin];
        }

        return Math.Sqrt(4 * sum / Seconds) / rateHz;
    }
}
