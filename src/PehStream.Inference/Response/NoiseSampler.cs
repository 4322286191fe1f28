using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Search.Window;

namespace PehStream.Inference.Response;

/// <summary>
/// The false alarms of noise alone, by importance sampling. Each snippet has one window forced to a high score. Its weight
/// is the inverse of the summed odds that any of its windows was the forced one, which counts a cluster of windows once.
/// </summary>
internal sealed class NoiseSampler
{
    /// <summary>
    /// Forced scores are the floor plus an exponential of this mean, which reaches false-alarm rates of 1e-40 Hz.
    /// </summary>
    private const double MeanExcess = 0.9;

    /// <summary>Half the snippets also get a spike of this height, since records are set by rare single samples.</summary>
    private const float SpikeSigma = 4.2f;

    private readonly SnippetSearch _snippets;
    private readonly ScreenedFilter _filter;
    private readonly NoiseScores _scores;
    private readonly double _floorSnr;
    private readonly double _floorSum;
    private readonly float[] _sums;
    private readonly float[] _scratch;

    private NoiseSampler(SearchSettings search, Axis snr, int part)
    {
        _snippets = new SnippetSearch(search, snr, Windows(search), $"noise {part}");
        _filter = _snippets.Filter;
        _scores = NoiseScores.Of(_filter);
        _floorSnr = snr.Origin;
        _floorSum = _filter.SumAt(snr.Origin);
        _sums = new float[_snippets.Windows];
        _scratch = new float[_filter.WindowSamples];
    }

    public static int Windows(SearchSettings search) => 2 * search.WindowSamples;

    /// <summary>One of several equal parts of the sample, which can be drawn side by side.</summary>
    public static ResponseDraw[] Sample(SearchSettings search, Axis snr, int draws, int part, int parts) =>
        new NoiseSampler(search, snr, part).SamplePart(draws / parts, part, parts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ResponseDraw[] SamplePart(int count, int part, int parts)
    {
        var random = new SplitMix(SplitMix.Key((ulong)part, "response noise"));
        int forcedStart = _snippets.Windows / 2;
        var draws = new ResponseDraw[count];
        for (int i = 0; i < count; i++)
        {
            Span<float> snippet = _snippets.NextNoise();
            Span<float> window = snippet.Slice(forcedStart, _filter.WindowSamples);
            int spikeSample = (int)(random.NextUniform() * window.Length);
            if (i % 2 == 1)
            {
                window[spikeSample] += SpikeSigma;
            }

            double spikeOdds = SpikeOdds(window, _scratch);

            // Each draw takes its score from its own equal share of the exponential.
            double shareAbove = (i + random.NextUniform()) / count;
            double forcedSnr = _floorSnr - (MeanExcess * Math.Log(shareAbove));
            _scores.Impose(window, forcedSnr);

            (LoudestWindow loudest, double scoreOdds) = Search(snippet, new LoudestWindow(forcedStart, forcedSnr));
            double hz = SampleClock.RateHz / (scoreOdds * spikeOdds * count * parts);
            draws[i] = _snippets.Draw(snippet, loudest, hz, matchedHz: 0);
        }

        return draws;
    }

    /// <summary>The loudest window, and the summed odds of all the windows above the floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (LoudestWindow Loudest, double Odds) Search(ReadOnlySpan<float> snippet, LoudestWindow forced)
    {
        _filter.Screen(snippet, _sums);
        LoudestWindow loudest = forced;
        double odds = ScoreOdds(forced.Snr);
        for (int start = 0; start < _sums.Length; start++)
        {
            if (_sums[start] > _floorSum && start != forced.Start)
            {
                double snr = _filter.SnrAt(_sums[start]);
                odds += ScoreOdds(snr);
                if (snr > loudest.Snr)
                {
                    loudest = new LoudestWindow(start, snr);
                }
            }
        }

        return (loudest, odds);
    }

    /// <summary>How much likelier this score is in a forced window than in plain noise.</summary>
    private double ScoreOdds(double snr)
    {
        double forcedExponent = (_floorSnr - snr) / MeanExcess;
        return Math.Exp(forcedExponent - _scores.LogDensity(snr)) / MeanExcess;
    }

    /// <summary>How much likelier this window is under the half-spiked sampling than in plain noise.</summary>
    private static double SpikeOdds(ReadOnlySpan<float> window, Span<float> scratch)
    {
        TensorPrimitives.Subtract(window, SpikeSigma / 2, scratch);
        TensorPrimitives.Multiply(scratch, SpikeSigma, scratch);
        TensorPrimitives.Exp(scratch, scratch);
        return 0.5 + (0.5 * TensorPrimitives.Sum<float>(scratch) / window.Length);
    }
}
