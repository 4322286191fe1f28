using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank;

/// <summary>The steps that make peaks of whitened strain. Real strain and injections both go through these.</summary>
internal sealed class PeakFinder(SearchBand band, VectorWidth width)
{
    /// <summary>Something loud is a merger only if a template holds this share of the energy around it.</summary>
    private const double ExplainedShare = 0.6;

    private readonly BankFilter _filter = new(band, width);

    /// <summary>The strain without its very loud glitches. What is given stays as it is.</summary>
    public WhitenedStrain Gate(WhitenedStrain strain, SpanFilters filters)
    {
        if (GlitchGate.IsQuiet(strain))
        {
            return strain;
        }

        WhitenedStrain copy = strain with { Samples = [.. strain.Samples] };
        return GlitchGate.Apply(copy, seconds => IsLoudMerger(copy, seconds, filters));
    }

    public FilterOutput Filter(WhitenedStrain strain, double startSeconds, SpanFilters filters) =>
        _filter.Apply(strain, startSeconds, filters.Mergers);

    /// <summary>Sets the evidence of the peaks that <see cref="Filter"/> found.</summary>
    public void Weigh(FilterOutput found, WhitenedStrain strain, double startSeconds, SpanFilters filters, PeakCounts counts)
    {
        // Glitch shapes bear only on peaks that are loud enough to be tested, and a small bank often has none.
        SnrPeak[] glitches = found.Peaks.Exists(peak => !float.IsNaN(peak.Chisq))
            ? PeakOrder.ByTime(_filter.Apply(strain, startSeconds, filters.Glitches).Peaks)
            : [];
        PeakEvidence.Weigh(found, glitches, counts);
    }

    /// <summary>Whether a template explains what is loud at some time, and does so better than the shape of a glitch.</summary>
    private bool IsLoudMerger(WhitenedStrain strain, double seconds, SpanFilters filters)
    {
        double startSeconds = Math.Round(8 * (seconds - (filters.LoudMergers.SpanSeconds / 2))) / 8;
        double LoudestSnr(FilterPlan shapes) =>
            _filter.Apply(strain, startSeconds, shapes).Peaks.Select(peak => peak.Snr).DefaultIfEmpty().Max();

        float[] around = new float[strain.RateHz];
        strain.CopyFrom(seconds - 0.5, around);
        double leastSnr = Math.Sqrt(ExplainedShare * around.Sum(sample => (double)sample * sample));
        double mergerSnr = LoudestSnr(filters.LoudMergers);
        return mergerSnr > leastSnr && mergerSnr > LoudestSnr(filters.LoudGlitches);
    }
}
