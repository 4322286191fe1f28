using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Sky;

namespace PehStream.Inference.Response;

/// <summary>
/// The triggers that one class of pulses gives, from injections into noise that are spread where they tell most.
/// </summary>
internal sealed class PulseSampler
{
    private const int Phases = 8;

    /// <summary>Windows further than this from a pulse's peak hardly feel it.</summary>
    private const double ReachHalfWidths = 2.5;

    private readonly SearchSettings _search;
    private readonly Axis _snr;
    private readonly PulseClass _pulses;
    private readonly double[] _hz, _excessHz, _worth;

    public PulseSampler(SearchSettings search, Axis snr, PulseClass pulses)
    {
        (_search, _snr, _pulses) = (search, snr, pulses);
        (_hz, _excessHz) = MeasuredSnrCells.RatesOf(pulses);

        // Rough guesses at e(z) and at the chance of a trigger. They set only where the effort goes, and bias nothing.
        double evolution = Math.Pow(1 + Math.Min(pulses.Redshift, 1.5), 2.5);
        double Chance(int cell) => Math.Clamp(4 * Normal.CDF(snr.Origin, 0.8, 0.85 * MeasuredSnrCells.At(cell, 0.5)), 1e-4, 1);
        _worth =
        [
            .. _excessHz.Select((hz, cell) => hz == 0 ? 0 : Math.Pow(evolution * Math.Abs(hz) * Math.Sqrt(Chance(cell)), 0.7)),
        ];
    }

    /// <summary>This class's claim on the draws.</summary>
    public double Worth => _worth.Sum();

    private int Windows => _search.WindowSamples + (int)(2 * ReachHalfWidths * _pulses.HalfWidthSamples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResponseDraw[] Sample(double draws, string stream)
    {
        const int FewestInCell = 4;
        var snippets = new SnippetSearch(_search, _snr, Windows, stream);
        var random = new SplitMix(SplitMix.Key(0, stream));
        int peak = snippets.Samples / 2;
        float[][] shapes =
        [
            .. Enumerable.Range(0, Phases).Select(phase => UnitPulse(snippets.Samples, peak, (phase + 0.5) / Phases)),
        ];
        double drawsPerWorth = SnippetSearch.Affordable(_search, Windows, draws) / Math.Max(double.Epsilon, Worth);

        List<ResponseDraw> result = [];
        for (int cell = 0; cell < _worth.Length; cell++)
        {
            int count = _worth[cell] == 0 ? 0 : FewestInCell + (int)(drawsPerWorth * _worth[cell]);
            for (int i = 0; i < count; i++)
            {
                Span<float> snippet = snippets.NextNoise();
                float[] shape = shapes[random.NextBits() % Phases];
                float measured = (float)MeasuredSnrCells.At(cell, (i + random.NextUniform()) / count);
                TensorPrimitives.MultiplyAdd(shape, measured - TensorPrimitives.Dot(shape, snippet), snippet, snippet);
                if (snippets.Filter.FindLoudest(snippet, _snr.Origin) is { } loudest)
                {
                    bool isMatched = peak >= loudest.Start && peak < loudest.Start + _search.WindowSamples;
                    result.Add(snippets.Draw(snippet, loudest, _excessHz[cell] / count, isMatched ? _hz[cell] / count : 0));
                }
            }
        }

        return [.. result];
    }

    private float[] UnitPulse(int samples, int peak, double fraction)
    {
        float[] shape = new float[samples];
        GaussianPulse.Add(shape, peak, fraction, amplitudeSigma: 1, _pulses.HalfWidthSamples);
        TensorPrimitives.Divide(shape, TensorPrimitives.Norm(shape), shape);
        return shape;
    }
}
