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
internal static class NoiseSampler
{
    /// <summary>
    /// Forced scores are the floor plus an exponential of this mean, which reaches false-alarm rates of 1e-40 Hz.
    /// </summary>
    private const double MeanExcess = 0.9;

    /// <summary>Half the snippets also get a spike of this height, since records are set by rare single samples.</summary>
    private const float SpikeSigma = 4.2f;

    public static int Windows(SearchSettings search) => 2 * search.WindowSamples;

    /// <summary>One of several equal parts of the sample, which can be drawn side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ResponseDraw[] Sample(SearchSettings search, Axis snr, int draws, int part, int parts)
    {
        var snippets = new SnippetSearch(search, snr, Windows(search), $"noise {part}");
        ScreenedFilter filter = snippets.Filter;
        var scores = NoiseScores.Of(filter);
        var random = new SplitMix(SplitMix.Key((ulong)part, "response noise"));
        float[] sums = new float[snippets.Windows], scratch = new float[filter.WindowSamples];
        int forced = snippets.Windows / 2;
        double floorSum = filter.SumAt(snr.Origin);
        double Odds(double score) => Math.Exp(((snr.Origin - score) / MeanExcess) - scores.LogDensity(score)) / MeanExcess;

        var result = new ResponseDraw[draws / parts];
        for (int i = 0; i < result.Length; i++)
        {
            Span<float> snippet = snippets.NextNoise(), window = snippet.Slice(forced, filter.WindowSamples);
            window[(int)(random.NextUniform() * window.Length)] += i % 2 * SpikeSigma;
            double spikeOdds = SpikeOdds(window, scratch);

            var loudest = new LoudestWindow(
                forced, snr.Origin - (MeanExcess * Math.Log((i + random.NextUniform()) / result.Length)));
            scores.Impose(window, loudest.Snr);
            filter.Screen(snippet, sums);
            double odds = Odds(loudest.Snr);
            for (int start = 0; start < sums.Length; start++)
            {
                if (sums[start] > floorSum && start != forced)
                {
                    double score = filter.SnrAt(sums[start]);
                    odds += Odds(score);
                    loudest = score > loudest.Snr ? new LoudestWindow(start, score) : loudest;
                }
            }

            result[i] = snippets.Draw(
                snippet, loudest, SampleClock.RateHz / (odds * spikeOdds * result.Length * parts), matchedHz: 0);
        }

        return result;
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
