using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Events;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Core.Search.Bank;

/// <summary>What all workers of a bank search share: its chunks, and how each kind of template is filtered in them.</summary>
internal sealed class SearchPlan
{
    /// <summary>Long enough that its margins cost little, and short enough that real noise holds still.</summary>
    private const int ChunkSeconds = 256;

    /// <summary>Where a chunk has gaps, its noise is measured up to this far outside it.</summary>
    private const int NoiseReachSeconds = 64;

    /// <summary>A search that must not wait measures the noise from this much of the past.</summary>
    private const int NoiseHistorySeconds = 96;

    /// <summary>Below this SNR, the chi-squared of a glitch is much like that of noise.</summary>
    private const double TestedSnr = 5;

    /// <summary>A third detector can add to an event with this SNR.</summary>
    private const double FurtherSnr = 3.5;

    private const double LoudSpanSeconds = 0.5;

    public SearchPlan(TemplateBank bank, SearchSettings search, int detectors)
    {
        Band = search.Bank.Band;
        WeighsPeaks = detectors > 1;
        bool waits = search.StrideSeconds == 0;
        Margins = new StrainMargins(
            BlockSeconds: waits ? ChunkSeconds : Math.Max(search.StrideSeconds, SampleClock.SliceSamples / SampleClock.RateHz),
            LeadSeconds: (int)Math.Ceiling(bank.LongestSeconds) + 2 + Whitener.SettlingSeconds,
            TrailSeconds: 1,
            HistorySeconds: waits ? NoiseReachSeconds : NoiseHistorySeconds,
            OutlookSeconds: waits ? NoiseReachSeconds : 0,
            ShortestSeconds: (NoiseMeter.FewestSegments + 3) * Periodogram.StepSeconds);

        double testedSnr = Math.Min(TestedSnr, search.ThresholdSnr);
        double floorSnr = Math.Min(testedSnr, detectors switch { 1 => testedSnr, 2 => Coincider.PairSnr, _ => FurtherSnr });
        Template[] glitches = [.. GlitchShapes(Band)];
        Filters = new SpanFilters(
            new FilterPlan(bank.Templates, Margins.BlockSeconds, floorSnr, testedSnr),
            new FilterPlan(glitches, Margins.BlockSeconds, TestedSnr, testedSnr: double.PositiveInfinity),
            new FilterPlan(bank.Templates, LoudSpanSeconds, GlitchGate.LoudSigma, testedSnr: double.PositiveInfinity),
            new FilterPlan(glitches, LoudSpanSeconds, GlitchGate.LoudSigma, testedSnr: double.PositiveInfinity));
    }

    public SearchBand Band { get; }

    /// <summary>Only the rank of events needs the evidence of peaks, and a lone detector has no events.</summary>
    public bool WeighsPeaks { get; }

    public StrainMargins Margins { get; }

    /// <summary>Those of a chunk.</summary>
    public SpanFilters Filters { get; }

    /// <summary>
    /// Sine-Gaussians of a few cycles. Longer ones have a narrow band, which the chi-squared tells from a merger.
    /// </summary>
    private static IEnumerable<Template> GlitchShapes(SearchBand band)
    {
        (double Quality, double Ratio)[] families = [(1.5, 1.7), (3, 1.35), (6, 1.18)];
        foreach ((double quality, double ratio) in families)
        {
            for (double hz = 1.25 * band.LowHz; hz < Math.Min(band.HighHz, 300); hz *= ratio)
            {
                yield return SmoothTemplate.SineGaussian(hz, quality, band);
            }
        }
    }
}
