using PehStream.Formats.Time;

namespace PehStream.Pipeline.Sources.Following;

/// <summary>
/// How far the frames of all detectors show that time has come. Moments count seconds from the start of the run.
/// </summary>
internal sealed class StreamClock(double startGps, TimeSpan wait, TimeProvider time)
{
    /// <summary>Frames that come this close to their own GPS time are live. Others are a replay.</summary>
    private const double LiveSeconds = 3600;

    private readonly Queue<(double EndSeconds, long Timestamp)> _recentEnds = new();
    private double _overdueSeconds = double.NegativeInfinity;

    /// <summary>The least time by which a frame has come after its end.</summary>
    private double _leastDelaySeconds = double.PositiveInfinity;

    /// <summary>Where the newest frame ends.</summary>
    public double NewestSeconds { get; private set; } = double.NegativeInfinity;

    /// <summary>The present: by the GPS clock, or in a replay by the most punctual frame. Null before the first frame.</summary>
    public double? NowSeconds => Volatile.Read(ref _leastDelaySeconds) switch
    {
        double.PositiveInfinity => null,
        > -LiveSeconds and < LiveSeconds => GpsClockSeconds,
        double delaySeconds => GpsClockSeconds - delaySeconds,
    };

    private double GpsClockSeconds => GpsTime.FromUtc(time.GetUtcNow().UtcDateTime) - startGps;

    public void Saw(double endSeconds)
    {
        if (endSeconds > NewestSeconds)
        {
            NewestSeconds = endSeconds;
            _recentEnds.Enqueue((endSeconds, time.GetTimestamp()));
            Volatile.Write(ref _leastDelaySeconds, Math.Min(_leastDelaySeconds, GpsClockSeconds - endSeconds));
        }
    }

    /// <summary>Where the newest frame ended one wait ago. Whatever is missing before that has had its time.</summary>
    public double OverdueSeconds()
    {
        while (_recentEnds.TryPeek(out (double EndSeconds, long Timestamp) oldest) && HasWaitedSince(oldest.Timestamp))
        {
            _overdueSeconds = _recentEnds.Dequeue().EndSeconds;
        }

        return _overdueSeconds;
    }

    public bool HasWaitedSince(long timestamp) => time.GetElapsedTime(timestamp) >= wait;
}
