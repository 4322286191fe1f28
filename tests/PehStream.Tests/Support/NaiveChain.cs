using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Window;
using PehStream.Core.Signal.Filters;

namespace PehStream.Tests.Support;

/// <summary>The chain's definition, word for word and over a whole array, to hold the real one against.</summary>
internal static class NaiveChain
{
    public static List<Hit> Detect(float[] samples, SearchSettings search)
    {
        int window = search.WindowSamples;
        WindowFilter filter = BuiltInFilters.Create(search);
        List<Hit> hits = [];
        for (int slice = 0; slice < samples.Length; slice += SampleClock.SliceSamples)
        {
            if (!samples.Skip(slice).Take(SampleClock.SliceSamples).Any(sample => sample > search.GateSigma))
            {
                continue;
            }

            Hit? best = null;
            int end = Math.Min(slice + SampleClock.SliceSamples - (window / 2), samples.Length - window + 1);
            for (int start = Math.Max(0, slice - (window / 2)); start < end; start++)
            {
                // A window that holds a NaN scores NaN, which beats nothing.
                double snr = filter.Score(samples.AsSpan(start, window));
                if (snr > (best?.Snr ?? search.ThresholdSnr))
                {
                    float[] inside = samples[start..(start + window)];
                    best = new Hit(start, start + Array.IndexOf(inside, inside.Max()), snr, inside.Max());
                }
            }

            if (best is not null && (hits.Count == 0 || best.WindowStart - hits[^1].WindowStart >= window))
            {
                hits.Add(best);
            }
            else if (best is not null && best.Snr > hits[^1].Snr)
            {
                hits[^1] = best;
            }
        }

        return hits;
    }
}
