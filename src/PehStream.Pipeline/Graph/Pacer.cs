using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Time;

namespace PehStream.Pipeline.Graph;

/// <summary>
/// Says when each sample is due. Every deadline is counted from one anchor, so waits that overrun do not add up.
/// </summary>
internal sealed class Pacer
{
    /// <summary>A timer cannot wait much longer than this.</summary>
    private const double LongestWaitSeconds = SampleClock.SecondsPerDay;

    private readonly TimeProvider _time;
    private readonly long _anchorTimestamp;
    private readonly double _anchorSample;
    private readonly double _samplesPerSecond;
    private readonly int _trailSamples;
    private readonly long _endSample;

    public Pacer(Settings settings, Margins margins, long startSample, TimeProvider time)
    {
        _time = time;
        _anchorTimestamp = time.GetTimestamp();
        _anchorSample = settings is { TracksWallClock: true, Speed: 1 }
            ? (GpsTime.FromUtc(time.GetUtcNow().UtcDateTime) - settings.StartGps) * SampleClock.RateHz
            : startSample;
        _samplesPerSecond = settings.Speed * SampleClock.RateHz;
        _trailSamples = margins.TrailSamples;
        _endSample = settings.DurationSamples ?? long.MaxValue;
    }

    public bool IsPaced => double.IsFinite(_samplesPerSecond);

    /// <summary>The wall time from one slice to the next.</summary>
    public double SlicePeriodSeconds => SampleClock.SliceSamples / _samplesPerSecond;

    /// <summary>
    /// How long ago the last sample that a slice's windows need fell due; negative before then, and 0 at full speed.
    /// </summary>
    public double LatenessSeconds(long sliceStart)
    {
        long needed = Math.Min(_endSample, sliceStart + SampleClock.SliceSamples + _trailSamples);
        double dueSeconds = (needed - _anchorSample) / _samplesPerSecond;
        return IsPaced ? _time.GetElapsedTime(_anchorTimestamp).TotalSeconds - dueSeconds : 0;
    }

    /// <summary>Waits until the slice at a sample is due, and says how many are, up to a limit.</summary>
    public async ValueTask<int> WaitForSlicesAsync(long start, int maxSlices, CancellationToken cancellation)
    {
        double lateSeconds = LatenessSeconds(start);
        while (lateSeconds < 0)
        {
            // Timers count whole milliseconds; rounding down would spin.
            double waitMs = Math.Ceiling(1000 * Math.Min(-lateSeconds, LongestWaitSeconds));
            await Task.Delay(TimeSpan.FromMilliseconds(waitMs), _time, cancellation);
            lateSeconds = LatenessSeconds(start);
        }

        return IsPaced ? (int)Math.Min(maxSlices, 1 + (lateSeconds / SlicePeriodSeconds)) : maxSlices;
    }
}
