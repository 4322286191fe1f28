using PehStream.Formats.Time;

namespace PehStream.Pipeline.Sources.Following;

/// <summary>
/// How far the frames of all detectors show that time has come. Moments count seconds from the start of the run.
/// </summary>
internal sealed class StreamClock(double startGps, TimeSpan wait, TimeProvider time)
{
    /// <summary>Frames that come within this time are live. It is long, lest a late stream pass for a replay.</summary>
    private const double LiveSeconds = 3600;

    /// <summary>A live frame may seem this much early, since the writer's clock is another.</summary>
    private const double ClockSkewSeconds = 2;

    /// <summary>A frame that starts within this time of the others is believed at once.</summary>
    private const double LongestStepSeconds = 60;

    /// <summary>So is one within this many frames of them.</summary>
    private const int LongestStepFrames = 4;

    private readonly Queue<(double EndSeconds, long Timestamp)> _recentEnds = new();
    private double _overdueSeconds = double.NegativeInfinity;
    private double _startSeconds;

    /// <summary>Where the last frame that was not believed ends.</summary>
    private double? _leapEndSeconds;

    /// <summary>The least time by which a frame has come after its end.</summary>
    private double _leastDelaySeconds = double.PositiveInfinity;

    /// <summary>How far the stream's present is behind the GPS clock, or NaN before the first frame.</summary>
    private double _behindSeconds = double.NaN;

    /// <summary>The length of the last frame that was believed.</summary>
    private double? _frameSeconds;

    /// <summary>Where the newest frame ends.</summary>
    public double NewestSeconds { get; private set; } = double.NegativeInfinity;

    /// <summary>The present: by the GPS clock, or in a replay by the newest frame. Null before the first frame.</summary>
    public double? NowSeconds => Volatile.Read(ref _behindSeconds) switch
    {
        double.NaN => null,
        double behindSeconds => GpsClockSeconds - behindSeconds,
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
        double ownSeconds = endSeconds - startSeconds;
        double stepSeconds = Math.Max(LongestStepSeconds, LongestStepFrames * (_frameSeconds ?? ownSeconds));
        bool IsLeap() => startSeconds > ReachedSeconds + stepSeconds;

        if (IsLeap() && _leapEndSeconds is { } leapEnd && endSeconds > leapEnd && !LeapsIntoFuture(leapEnd))
        {
            MoveTo(leapEnd);
        }

        if (IsLeap())
        {
            _leapEndSeconds = endSeconds;
            return false;
        }

        _frameSeconds = ownSeconds;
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
            AgeRecentEnds();

            double delaySeconds = GpsClockSeconds - endSeconds;
            _leastDelaySeconds = Math.Min(_leastDelaySeconds, delaySeconds);
            bool isLive = _leastDelaySeconds is > -ClockSkewSeconds and < LiveSeconds;
            Volatile.Write(ref _behindSeconds, isLive ? 0 : delaySeconds);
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
