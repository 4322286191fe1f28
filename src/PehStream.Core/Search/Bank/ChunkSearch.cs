using PehStream.Core.Batches;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank;

/// <summary>
/// One worker's search of one detector, a chunk at a time: measure the noise, whiten, gate, filter, weigh. A chunk depends only
/// on the strain around it, so any worker gets the same from it.
/// </summary>
internal sealed class ChunkSearch(SearchPlan plan, int strainRateHz, VectorWidth width)
{
    /// <summary>Something loud is a merger only if a template holds this share of the energy around it.</summary>
    private const double ExplainedShare = 0.6;

    private readonly NoiseMeter _meter = new(strainRateHz, plan.Band);
    private readonly Whitener _whitener = new(strainRateHz, plan.Band);
    private readonly BankFilter _filter = new(plan.Band, width);

    public int StrainRateHz => strainRateHz;

    /// <summary>Null if the chunk has no data, or too little to measure the noise.</summary>
    public SearchedChunk? Search(StrainBuffer strain, long chunk)
    {
        StrainMargins margins = plan.Margins;
        long firstSecond = chunk * margins.BlockSeconds;
        long endSecond = firstSecond + margins.BlockSeconds;
        if (_meter.Measure(strain, margins.SecondsFor(chunk), (firstSecond + endSecond) / 2.0) is not { } noise)
        {
            return null;
        }

        ReadOnlySpan<double> reached = strain.NearlySeconds(firstSecond - margins.LeadSeconds, endSecond + margins.TrailSeconds);
        WhitenedStrain whitened = _whitener.Apply(reached, firstSecond - margins.LeadSeconds, noise);
        var own = new SampleRange(whitened.IndexAt(firstSecond), whitened.IndexAt(endSecond));
        double liveSeconds = (double)whitened.Live.Sum(live => live.Intersect(own).Length) / whitened.RateHz;
        if (liveSeconds == 0)
        {
            return null;
        }

        WhitenedStrain ungated = whitened;
        whitened = GlitchGate.Apply(ungated, seconds => IsLoudMerger(ungated, seconds));
        FilterOutput found = _filter.Apply(whitened, firstSecond, plan.Mergers);
        if (plan.WeighsPeaks)
        {
            PeakEvidence.Weigh(found, GlitchesNear(found, whitened, firstSecond), liveSeconds);
        }

        return new SearchedChunk(
            margins.SamplesOf(chunk), whitened, PeakOrder.ByTime(found.Peaks), InspiralRange.MpcOf(noise, plan.Band));
    }

    /// <summary>Glitch shapes bear only on peaks that are loud enough to be tested, and a small bank often has none.</summary>
    private SnrPeak[] GlitchesNear(FilterOutput found, WhitenedStrain strain, long firstSecond) =>
        found.Peaks.Exists(peak => !float.IsNaN(peak.Chisq))
            ? PeakOrder.ByTime(_filter.Apply(strain, firstSecond, plan.Glitches).Peaks)
            : [];

    /// <summary>Whether a template explains what is loud at some time, and does so better than the shape of a glitch.</summary>
    private bool IsLoudMerger(WhitenedStrain strain, double seconds)
    {
        double startSeconds = Math.Round(8 * (seconds - (plan.LoudMergers.SpanSeconds / 2))) / 8;
        double LoudestSnr(FilterPlan shapes) =>
            _filter.Apply(strain, startSeconds, shapes).Peaks.Select(peak => peak.Snr).DefaultIfEmpty().Max();

        float[] around = new float[strain.RateHz];
        strain.CopyFrom(seconds - 0.5, around);
        double leastSnr = Math.Sqrt(ExplainedShare * around.Sum(sample => (double)sample * sample));
        double mergerSnr = LoudestSnr(plan.LoudMergers);
        return mergerSnr > leastSnr && mergerSnr > LoudestSnr(plan.LoudGlitches);
    }
}
