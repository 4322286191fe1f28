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
    private readonly NoiseMeter _meter = new(strainRateHz, plan.Band);
    private readonly Whitener _whitener = new(strainRateHz, plan.Band);
    private readonly PeakFinder _finder = new(plan.Band, width);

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
        WhitenedStrain ungated = _whitener.Apply(reached, firstSecond - margins.LeadSeconds, noise);
        var own = new SampleRange(ungated.IndexAt(firstSecond), ungated.IndexAt(endSecond));
        double liveSeconds = (double)ungated.Live.Sum(live => live.Intersect(own).Length) / ungated.RateHz;
        if (liveSeconds == 0)
        {
            return null;
        }

        WhitenedStrain gated = _finder.Gate(ungated, plan.Filters);
        FilterOutput found = _finder.Filter(gated, firstSecond, plan.Filters);
        var counts = PeakCounts.Of(found, liveSeconds);
        if (plan.WeighsPeaks)
        {
            _finder.Weigh(found, gated, firstSecond, plan.Filters, counts);
        }

        double rangeMpc = InspiralRange.MpcOf(noise, plan.Band);
        return new SearchedChunk(margins.SamplesOf(chunk), gated, PeakOrder.ByTime(found.Peaks), rangeMpc, ungated, counts);
    }
}
