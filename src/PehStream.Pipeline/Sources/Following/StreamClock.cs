using PehStream.Formats.Time;

namespace PehStream.Pipeline.Sources.Following;

/// <summary>
/// How far the frames of all detectors show that time has come. Moments count seconds from the start of the run.
/// </summary>
internal sealed class StreamClock(double startGps, TimeSpan wait, TimeProvider time)
{
    /// <summary>Frames that come this close to their own GPS time are live. Others are a replay.</summary>
    private const double LiveSeconds = 3600;

    /// <summary>A frame that starts within this time of the others is believed at once.</summary>
    private const double LongestStepSeconds = 60;

    private readonly Queue<(double EndSeconds, long Timestamp)> _recentEnds = new();
    private double _overdueSeconds = double.NegativeInfinity;
    private double _startSeconds;

    /// <summary>Where the last frame that was not believed ends.</summary>
    private double? _leapEndSeconds;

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

    private double ReachedSeconds => Math.Max(_startSeconds, NewestSeconds);

    private double GpsClockSeconds => GpsTime.FromUtc(time.GetUtcNow().UtcDateTime) - startGps;

    public void Start(double seconds) => _startSeconds = seconds;

    /// <summary>
    /// Takes a frame's time, and says whether it is believed. One far ahead of the rest may be a stray, and would make a gap
    /// of all that is still to come. It counts only once a later frame bears it out, and never if it leaps into the future.
    /// </summary>
    public bool Saw(double startSeconds, double endSeconds)
    {
        bool IsLeap() => startSeconds > ReachedSeconds + LongestStepSeconds;

        if (IsLeap() && _leapEndSeconds is { } leapEnd && endSeconds > leapEnd && !LeapsIntoFuture(leapEnd))
        {
            MoveTo(leapEnd);
        }

        if (IsLeap())
        {
            _leapEndSeconds = endSeconds;
            return false;
        }

        MoveTo(endSeconds);
        return true;
    }

    /// <summary>Where the newest frame ended one wait ago. Whatever is missing before that has had its time.</summary>
    public double OverdueSeconds()
    {
        AgeRecentEnds();
        return _overdueSeconds;
    }

    public bool HasWaitedSince(long timestamp) => time.GetElapsedTime(timestamp) >= wait;

    private bool LeapsIntoFuture(double endSeconds)
    {
        double futureSeconds = GpsClockSeconds + LongestStepSeconds;
        return endSeconds > futureSeconds && ReachedSeconds <= futureSeconds;
    }

    private void MoveTo(double endSeconds)
    {
        if (endSeconds > NewestSeconds)
        {
            NewestSeconds = endSeconds;
            _recentEnds.Enqueue((endSeconds, time.GetTimestamp()));
            Volatile.Write(ref _leastDelaySeconds, Math.Min(_leastDelaySeconds, GpsClockSeconds - endSeconds));
            AgeRecentEnds();
        }
    }

    private void AgeRecentEnds()
    {
        while (_recentEnds.TryPeek(out (double EndSeconds, long Timestamp) oldest) && HasWaitedSince(oldest.Timestamp))
        {
            _overdueSeconds = _recentEnds.Dequeue().EndSeconds;
        }
    }
}
