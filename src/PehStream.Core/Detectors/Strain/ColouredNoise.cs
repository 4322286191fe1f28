using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using PehStream.Core.Configuration;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// Stationary Gaussian noise on a curve: one fixed filter over the white stream, applied by overlap and save. The filter has a
/// finite length, so a block is exactly a piece of one endless convolution and its edges do not show.
/// </summary>
internal sealed class ColouredNoise
{
    /// <summary>The two halves of a block are filtered at once.</summary>
    public const int BlockSeconds = 2 * KeptSeconds;

    private const int TransformSeconds = 32;
    private const int KeptSeconds = TransformSeconds - NoiseFilter.Seconds;

    private readonly GaussianNoise _source;
    private readonly int _rateHz;
    private readonly CircularFilter _filter;

    /// <summary>The strain of a filtered sample of 1. Strain itself is too small for the filter's floats.</summary>
    private readonly double _unitStrain;

    private readonly float[] _white;
    private readonly float[] _early;
    private readonly float[] _late;

    public ColouredNoise(GaussianNoise white, AsdCurve curve, int rateHz)
    {
        double[] gains = NoiseFilter.Gains(curve, rateHz, TransformSeconds);
        _unitStrain = gains.Max();
        TensorPrimitives.Divide(gains, _unitStrain, gains);

        _source = white;
        _rateHz = rateHz;
        _filter = new CircularFilter(gains);
        _white = new float[(BlockSeconds + NoiseFilter.Seconds) * rateHz];
        _early = new float[TransformSeconds * rateHz];
        _late = new float[TransformSeconds * rateHz];
    }

    /// <summary>Blocks count from 0.</summary>
    public void Fill(long block, Span<double> noise)
    {
        int keptSamples = KeptSeconds * _rateHz;
        _source.Fill(block * BlockSeconds * _rateHz, _white);
        _filter.Apply(_white.AsSpan(0, _early.Length), _white.AsSpan(keptSamples), _early, _late);

        // Half of the filter's length at each end has wrapped around.
        int wrappedSamples = NoiseFilter.Seconds / 2 * _rateHz;
        ToStrain(_early.AsSpan(wrappedSamples, keptSamples), noise);
        ToStrain(_late.AsSpan(wrappedSamples, keptSamples), noise[keptSamples..]);
    }

    private void ToStrain(ReadOnlySpan<float> filtered, Span<double> strain)
    {
        ReadOnlySpan<Vector<float>> narrow = MemoryMarshal.Cast<float, Vector<float>>(filtered);
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(strain);
        for (int i = 0; i < narrow.Length; i++)
        {
            wide[2 * i] = Vector.WidenLower(narrow[i]) * _unitStrain;
            wide[(2 * i) + 1] = Vector.WidenUpper(narrow[i]) * _unitStrain;
        }
    }
}
