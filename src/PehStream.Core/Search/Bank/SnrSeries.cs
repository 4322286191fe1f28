using PehStream.Core.Batches;

namespace PehStream.Core.Search.Bank;

/// <summary>
/// One worker's matched filter for one detector. Each block depends only on the strain around it, so any worker gets the
/// same values for it. What is kept from one batch to the next only saves work.
/// </summary>
internal sealed class SnrSeries
{
    /// <summary>The spectrum for a block comes from the segments without gaps this far before it.</summary>
    public const int HistorySeconds = 96;

    /// <summary>And from those this far after it.</summary>
    public const int OutlookSeconds = 32;

    private const int FewestSegments = 4;

    private readonly StrainMargins _margins;
    private readonly MatchedFilter _filter;
    private readonly Periodogram.Estimator _estimator;
    private readonly Dictionary<long, Periodogram?> _segmentsBySecond = [];
    private readonly double[] _noisePower = new double[Periodogram.Bins];
    private readonly float[] _snr;
    private long? _filteredBlock;

    public SnrSeries(Template template, StrainMargins margins, int strainRateHz)
    {
        RateHz = strainRateHz;
        _margins = margins;
        _filter = new MatchedFilter(template, strainRateHz);
        _estimator = new Periodogram.Estimator(strainRateHz);
        _snr = new float[_margins.BlockSamples];
    }

    public int RateHz { get; }

    /// <summary>With a stride, a block is that short, and waits for no more strain than the filter itself reaches.</summary>
    public static StrainMargins MarginsFor(Template template, int strideSeconds)
    {
        int leadSeconds = MatchedFilter.LeadSecondsFor(template);
        int reachSeconds = leadSeconds + MatchedFilter.TrailSeconds;

        // Both allow for the ends of the data, which the decimator spoils.
        int secondsForOneSample = reachSeconds + 2;
        int secondsForSpectrum = (FewestSegments + 3) * Periodogram.StepSeconds;
        int longestBlockSeconds = MatchedFilter.InputSecondsFor(template) - reachSeconds;
        return new StrainMargins(
            BlockSeconds: strideSeconds == 0 ? longestBlockSeconds : Math.Min(strideSeconds, longestBlockSeconds),
            leadSeconds,
            MatchedFilter.TrailSeconds,
            HistorySeconds,
            OutlookSeconds: strideSeconds == 0 ? OutlookSeconds : 0,
            ShortestSeconds: Math.Max(secondsForOneSample, secondsForSpectrum));
    }

    /// <summary>Makes a channel's samples from its strain, and marks which are live.</summary>
    public void Fill(DetectorChannel channel, StrainBuffer strain)
    {
        SampleRange covered = channel.Batch.Covered;
        for (long block = _margins.BlockOf(covered.Start); block <= _margins.BlockOf(covered.End - 1); block++)
        {
            if (block != _filteredBlock)
            {
                FilterBlock(strain, block);
                _filteredBlock = block;
            }

            SampleRange whole = _margins.SamplesOf(block);
            SampleRange part = whole.Intersect(covered);
            _snr.AsSpan((int)(part.Start - whole.Start), (int)part.Length).CopyTo(channel.Samples(part));
        }

        LiveData.Find(channel);
    }

    private void FilterBlock(StrainBuffer strain, long block)
    {
        List<Periodogram> segments = SegmentsAround(strain, block);
        if (segments.Count < FewestSegments)
        {
            Array.Fill(_snr, float.NaN);
            return;
        }

        Periodogram.RobustMean(segments, _noisePower);
        long firstSecond = (block * _margins.BlockSeconds) - _margins.LeadSeconds;
        long endSecond = ((block + 1) * _margins.BlockSeconds) + _margins.TrailSeconds;
        _filter.Apply(strain.Seconds(firstSecond, endSecond), _noisePower, _snr);
    }

    private List<Periodogram> SegmentsAround(StrainBuffer strain, long block)
    {
        (long first, long end) = _margins.SecondsFor(block);
        foreach (long passed in _segmentsBySecond.Keys.Where(second => second < first))
        {
            _segmentsBySecond.Remove(passed);
        }

        List<Periodogram> segments = [];
        for (long second = first; second + Periodogram.Seconds <= end; second += Periodogram.StepSeconds)
        {
            if (!_segmentsBySecond.TryGetValue(second, out Periodogram? segment))
            {
                segment = _estimator.Measure(strain.Seconds(second, second + Periodogram.Seconds));
                _segmentsBySecond[second] = segment;
            }

            if (segment is not null)
            {
                segments.Add(segment);
            }
        }

        return segments;
    }
}
