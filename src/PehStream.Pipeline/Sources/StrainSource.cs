using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank;
using PehStream.Formats.Strain;
using PehStream.Formats.Time;

namespace PehStream.Pipeline.Sources;

/// <summary>
/// The matched-filter stage: strain files in, the stream of SNR out. Each block depends only on the strain around it, so
/// a resumed run can start anywhere and gets the same values.
/// </summary>
internal sealed class StrainSource : ISeekableSource, IDisposable
{
    /// <summary>The spectrum for a block comes from the live segments this far before and after it.</summary>
    private const int HistorySeconds = 96, OutlookSeconds = 32;
    private const int FewestSegments = 4;

    private readonly Settings _settings;
    private readonly Action<string> _notify;
    private readonly StrainTimeline _timeline;
    private readonly ConditionedStrain _strain;
    private readonly MatchedFilter _filter;
    private readonly Periodogram.Estimator _estimator;
    private readonly Dictionary<long, Periodogram?> _segmentsBySecond = [];
    private readonly double[] _noisePower = new double[Periodogram.Bins];
    private readonly float[] _block;
    private readonly long _endSample;
    private long _blockIndex = -1;
    private long _position;
    private long? _gapStart;

    public StrainSource(Settings settings, Action<string> notify)
    {
        (_settings, _notify) = (settings, notify);
        _timeline = new StrainTimeline(settings.Input);
        if (_timeline.StartGps != settings.StartGps)
        {
            throw new InputException(
                $"The strain starts at GPS {_timeline.StartGps}, but the run at {settings.StartGps}. "
                    + "Only later files can be added.");
        }

        int rateHz = new Decimator(_timeline.RateHz).OutputRateHz;
        _filter = new MatchedFilter(TemplateFile.For(settings.Input), rateHz);
        _strain = new ConditionedStrain(_timeline, HistorySeconds + _filter.BlockSeconds + OutlookSeconds + _filter.LeadSeconds);
        _estimator = new Periodogram.Estimator(rateHz);
        _block = new float[_filter.OutputSeconds * SampleClock.RateHz];

        // The stream ends before the first output that more files could change from a gap to data.
        const int DecimatorReachSamples = 8;
        double seconds = (double)_timeline.Samples / _timeline.RateHz;
        _endSample = (long)((seconds - MatchedFilter.TrailSeconds) * SampleClock.RateHz) - DecimatorReachSamples;
        int neededSeconds = Math.Max(
            _filter.LeadSeconds + MatchedFilter.TrailSeconds + 2, (FewestSegments + 3) * Periodogram.StepSeconds);
        if (seconds < neededSeconds)
        {
            throw new InputException(
                $"The strain is too short to filter: it has {seconds:G4} s, and this template needs {neededSeconds} s. "
                    + "Give a longer file.");
        }
    }

    public long GapAheadSamples
    {
        get
        {
            int step = _timeline.RateHz / SampleClock.RateHz;
            return _timeline.HoleAt(_position * step) / step;
        }
    }

    /// <summary>The filter's output is neither white nor of zero mean, so it is ranked by its peaks.</summary>
    public static Settings Defaults(Settings settings)
    {
        using var timeline = new StrainTimeline(settings.Input);
        return settings with
        {
            StartGps = timeline.StartGps,
            Detector = settings.Detector with { Ifo = timeline.Ifo ?? settings.Detector.Ifo },
            Search = settings.Search with { WindowSamples = 1, ThresholdSnr = 5.5, ClusterSeconds = 1 },
        };
    }

    public ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken cancellationToken)
    {
        (long index, long offset) = Math.DivRem(_position, _block.Length);
        int count = (int)Math.Min(Math.Min(samples.Length, _block.Length - offset), _endSample - _position);
        if (count == 0)
        {
            EndGap(_position);
            return ValueTask.FromResult(0);
        }

        if (index != _blockIndex)
        {
            FilterBlock(index * _filter.OutputSeconds);
            _blockIndex = index;
        }

        ReadOnlySpan<float> snr = _block.AsSpan((int)offset, count);
        snr.CopyTo(samples.Span);
        ReportGaps(snr);
        _position += count;
        return ValueTask.FromResult(count);
    }

    public long Skip(long samples)
    {
        long skipped = Math.Min(samples, _endSample - _position);
        _position += skipped;
        return skipped;
    }

    public void Dispose() => _timeline.Dispose();

    private void FilterBlock(long outputSecond)
    {
        long blockSecond = outputSecond - _filter.LeadSeconds;
        long first = (blockSecond - HistorySeconds) & -Periodogram.StepSeconds,
            end = blockSecond + _filter.BlockSeconds + OutlookSeconds;
        ReadOnlySpan<double> around = _strain.Seconds(first, end);
        int rateHz = _strain.RateHz;

        List<Periodogram> segments = [];
        for (long second = first; second + Periodogram.Seconds <= end; second += Periodogram.StepSeconds)
        {
            if (!_segmentsBySecond.TryGetValue(second, out Periodogram? segment))
            {
                segment = _segmentsBySecond[second] = _estimator.Measure(
                    around.Slice((int)(second - first) * rateHz, Periodogram.Seconds * rateHz));
            }

            if (segment is not null)
            {
                segments.Add(segment);
            }
        }

        foreach (long old in _segmentsBySecond.Keys.Where(second => second < first))
        {
            _segmentsBySecond.Remove(old);
        }

        if (segments.Count < FewestSegments)
        {
            Array.Fill(_block, float.NaN);
            return;
        }

        Periodogram.RobustMean(segments, _noisePower);
        _filter.Apply(around.Slice((int)(blockSecond - first) * rateHz, _filter.BlockSeconds * rateHz), _noisePower, _block);
    }

    private void ReportGaps(ReadOnlySpan<float> snr)
    {
        for (int i = 0; i < snr.Length; i++)
        {
            if (!float.IsFinite(snr[i]))
            {
                _gapStart ??= _position + i;
            }
            else if (_gapStart is not null)
            {
                EndGap(_position + i);
            }
        }
    }

    private void EndGap(long end)
    {
        bool isOnlyRunIn = _gapStart == 0 && end <= (_filter.LeadSeconds + 0.5) * SampleClock.RateHz;
        if (_gapStart is { } start && !isOnlyRunIn)
        {
            _notify(
                $"A gap from GPS {_settings.ToGps(start):F2} to {_settings.ToGps(end):F2} "
                    + $"({Durations.Rounded(SampleClock.ToSeconds(end - start))} "
                    + "with the filter's reach) is left out of the live time: the strain there is missing, NaN, flagged or flat."
            );
        }

        _gapStart = null;
    }
}
