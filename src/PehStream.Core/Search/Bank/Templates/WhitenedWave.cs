using System.Numerics;
using FftFlat;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Templates;

/// <summary>Makes a waveform as whitened strain holds it. It keeps its transforms from one wave to the next.</summary>
internal sealed class WhitenedWave
{
    /// <summary>Room for the whitening filter's ringing, and for a stretch that starts well before a short waveform.</summary>
    private const int SpareSeconds = 8;

    private readonly Dictionary<int, (RealFourierTransform Transform, ComplexSeries Conjugate, double[] Work)> _byLength = [];

    /// <summary>The samples, which repeat after their end, and last until the next call.</summary>
    /// <param name="template">The waveform.</param>
    /// <param name="factor">What it is multiplied by.</param>
    /// <param name="delaySeconds">From the first sample to its time zero.</param>
    /// <param name="strain">Its filter is used, with squares that sum to 1.</param>
    public ReadOnlySpan<double> Make(Template template, Complex factor, double delaySeconds, WhitenedStrain strain)
    {
        int seconds = (int)BitOperations.RoundUpToPowerOf2((uint)(template.LeadSeconds + SpareSeconds));
        (RealFourierTransform transform, ComplexSeries conjugate, double[] work) = BuffersOf(seconds * strain.RateHz);
        template.Render(seconds, conjugate, Processor.WidestVector);
        Array.Clear(work);
        strain.Kernel.CopyTo(work, 0);
        Span<Complex> spectrum = transform.Forward(work);
        var turnPerBin = Complex.FromPolarCoordinates(1, -Math.Tau * delaySeconds / seconds);
        Complex turned = factor * strain.RateHz;
        for (int bin = 0; bin < conjugate.Length; bin++)
        {
            spectrum[bin] *= Complex.Conjugate(conjugate[bin]) * turned;
            turned *= turnPerBin;
        }

        spectrum[^1] = 0;
        return transform.Inverse(spectrum);
    }

    private (RealFourierTransform, ComplexSeries, double[]) BuffersOf(int length)
    {
        if (!_byLength.TryGetValue(length, out (RealFourierTransform, ComplexSeries, double[]) buffers))
        {
            buffers = (new RealFourierTransform(length), new ComplexSeries(length / 2), new double[length + 2]);
            _byLength.Add(length, buffers);
        }

        return buffers;
    }
}
