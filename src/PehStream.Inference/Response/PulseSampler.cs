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
    private const int FewestInCell = 4;

    /// <summary>Windows further than this from a pulse's peak hardly feel it.</summary>
    private const double ReachHalfWidths = 2.5;

    private readonly SearchSettings _search;
    private readonly Axis _snr;
    private readonly PulseClass _pulses;
    private readonly double[] _hz;
    private readonly double[] _excessHz;
    private readonly double[] _worth;

    public PulseSampler(SearchSettings search, Axis snr, PulseClass pulses)
    {
        _search = search;
        _snr = snr;
        _pulses = pulses;
        (_hz, _excessHz) = MeasuredSnrCells.RatesOf(pulses);
        _worth = [.. Enumerable.Range(0, _excessHz.Length).Select(WorthOf)];
    }

    /// <summary>This class gets draws in proportion to this.</summary>
    public double Worth => _worth.Sum();

    private int Windows => _search.WindowSamples + (int)(2 * ReachHalfWidths * _pulses.HalfWidthSamples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResponseDraw[] Sample(double draws, string stream)
    {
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
                double partOfCell = (i + random.NextUniform()) / count;
                Inject(shape, (float)MeasuredSnrCells.At(cell, partOfCell), snippet);
                if (snippets.Filter.FindLoudest(snippet, _snr.Origin) is { } loudest)
                {
                    bool isMatched = peak >= loudest.Start && peak < loudest.Start + _search.WindowSamples;
                    double matchedHz = isMatched ? _hz[cell] / count : 0;
                    result.Add(snippets.Draw(snippet, loudest, _excessHz[cell] / count, matchedHz));
                }
            }
        }

        return [.. result];
    }

    /// <summary>Adds as much of a unit pulse as makes the optimal filter measure this SNR.</summary>
    private static void Inject(float[] shape, float measuredSnr, Span<float> snippet)
    {
        float shortfall = measuredSnr - TensorPrimitives.Dot(shape, snippet);
        TensorPrimitives.MultiplyAdd(shape, shortfall, snippet, snippet);
    }

    /// <summary>
    /// From rough guesses at e(z) and at the chance of a trigger. They set only where the effort goes, and bias nothing.
    /// </summary>
    private double WorthOf(int cell)
    {
        const double PeakRedshift = 1.5;
        const double EvolutionSlope = 2.5;
        const double RecoveredShare = 0.85;
        const double ScoreScatter = 0.8;
        const double ChanceFactor = 4;
        const double LeastChance = 1e-4;
        const double EveningPower = 0.7;
        if (_excessHz[cell] == 0)
        {
            return 0;
        }

        double evolution = Math.Pow(1 + Math.Min(_pulses.Redshift, PeakRedshift), EvolutionSlope);
        double typicalScore = RecoveredShare * MeasuredSnrCells.At(cell, 0.5);
        double chance = Math.Clamp(ChanceFactor * Normal.CDF(_snr.Origin, ScoreScatter, typicalScore), LeastChance, 1);
        double scatterHz = evolution * Math.Abs(_excessHz[cell]) * Math.Sqrt(chance);
        return Math.Pow(scatterHz, EveningPower);
    }

    private float[] UnitPulse(int samples, int peak, double fraction)
    {
        float[] shape = new float[samples];
        GaussianPulse.Add(shape, peak, fraction, amplitudeSigma: 1, _pulses.HalfWidthSamples);
        TensorPrimitives.Divide(shape, TensorPrimitives.Norm(shape), shape);
        return shape;
    }
}
