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
    public double LatenessSeconds(long sliceStart) => LatenessOfSample(EndNeededBy(sliceStart));

    /// <summary>Waits until the slice at a sample is due, and says how many are, up to a limit.</summary>
    public async ValueTask<int> WaitForSlicesAsync(long start, int maxSlices, CancellationToken cancellation)
    {
        await WaitForSampleAsync(EndNeededBy(start), cancellation);
        return IsPaced ? (int)Math.Min(maxSlices, 1 + (LatenessSeconds(start) / SlicePeriodSeconds)) : maxSlices;
    }

    /// <summary>Waits until everything before a sample is due.</summary>
    public async Task WaitForSampleAsync(long sample, CancellationToken cancellation)
    {
        double lateSeconds = LatenessOfSample(sample);
        while (lateSeconds < 0)
        {
            // Timers count whole milliseconds; rounding down would spin.
            double waitMs = Math.Ceiling(1000 * Math.Min(-lateSeconds, LongestWaitSeconds));
            await Task.Delay(TimeSpan.FromMilliseconds(waitMs), _time, cancellation);
            lateSeconds = LatenessOfSample(sample);
        }
    }

    private long EndNeededBy(long sliceStart) => Math.Min(_endSample, sliceStart + SampleClock.SliceSamples + _trailSamples);

    private double LatenessOfSample(long sample)
    {
        double dueSeconds = (sample - _anchorSample) / _samplesPerSecond;
        return IsPaced ? _time.GetElapsedTime(_anchorTimestamp).TotalSeconds - dueSeconds : 0;
    }
}
