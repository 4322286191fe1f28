using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Strain;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Pipeline.Sources.Following;

/// <summary>
/// One detector's frames as they come. It decides how long a missing one is waited for, and counts the gaps. A frame is missing
/// only once other frames show that time has moved on, so a pause of the whole stream loses nothing.
/// </summary>
internal sealed class FollowedDetector : IDisposable
{
    private readonly Settings _settings;
    private readonly StreamClock _clock;
    private readonly TimeProvider _time;
    private readonly Action<string> _notify;
    private readonly FlagNotices _flags;

    /// <summary>When its own frames last carried it on.</summary>
    private long _progressTimestamp;

    /// <summary>
    /// Whether it was waited for in vain, and has sent nothing since. It is not waited for again until it does.
    /// </summary>
    private bool _isSilent;

    private double _startSeconds;
    private double _gapEndSeconds = double.NegativeInfinity;
    private double? _unreadableEndGps;
    private double? _newestSeconds;
    private bool _hasReportedRefusal;

    public FollowedDetector(string ifo, Settings settings, StreamClock clock, TimeProvider time, Action<string> notify)
    {
        _settings = settings;
        _clock = clock;
        _time = time;
        _notify = notify;
        Status = new InputStatus(ifo, FrameSeconds: 1, NextDueSeconds: 0, Gaps: 0, GapSeconds: 0);
        _flags = new FlagNotices(settings, ifo, notify);
        Timeline = new StrainTimeline(settings.StartGps) { Flags = _flags, OnUnreadable = CountUnreadable };
    }

    public StrainTimeline Timeline { get; }

    /// <summary>Any thread may read this.</summary>
    public InputStatus Status { get; private set; }

    /// <summary>All that is before this moment is there, or has been given up.</summary>
    public double SettledSeconds { get; private set; }

    private double RunSeconds => SampleClock.ToSeconds(_settings.DurationSamples ?? double.PositiveInfinity);

    public void Start(double seconds)
    {
        _startSeconds = seconds;
        _flags.FromGps = _settings.StartGps + seconds;
        _progressTimestamp = _time.GetTimestamp();
        SettledSeconds = seconds;
        Status = Status with { NextDueSeconds = seconds + Status.FrameSeconds };
    }

    public void Add(StrainStretch frame)
    {
        double startSeconds = frame.Header.StartGps - _settings.StartGps;
        double endSeconds = frame.Header.EndGps - _settings.StartGps;
        if (endSeconds <= _gapEndSeconds)
        {
            Refuse($"{frame.Path} came too late to be searched. A longer `FrameWait` would wait for such frames.");
        }
        else if (!TryKeep(frame))
        {
            return;
        }

        if (!_clock.Saw(startSeconds, endSeconds))
        {
            Refuse($"{frame.Path} is far ahead of the other frames. The search does not jump there unless later ones follow.");
            return;
        }

        _isSilent = false;
        _hasReportedRefusal &= endSeconds <= _gapEndSeconds;
        if (_newestSeconds is null || endSeconds > _newestSeconds)
        {
            double frameSeconds = endSeconds - startSeconds;
            _newestSeconds = endSeconds;
            Status = Status with { FrameSeconds = frameSeconds, NextDueSeconds = endSeconds + frameSeconds };
        }
    }

    /// <summary>Moves on over the frames that are there, and over the holes that have had their time.</summary>
    public void Settle()
    {
        if (PassFrames())
        {
            _progressTimestamp = _time.GetTimestamp();
        }

        while ((_clock.HasWaitedSince(_progressTimestamp) || IsOvertaken()) && PassHole())
        {
            PassFrames();
        }
    }

    public void Dispose() => Timeline.Dispose();

    private bool TryKeep(StrainStretch frame)
    {
        try
        {
            Timeline.Add(frame);
            return true;
        }
        catch (InputException error)
        {
            Refuse($"A frame is left out. {error.Message}");
            return false;
        }
    }

    private bool PassFrames()
    {
        double before = SettledSeconds;
        SettledSeconds = double.IsFinite(before) ? Timeline.NextHoleSeconds(before) : before;
        return SettledSeconds > before;
    }

    /// <summary>Whether the frame after the hole has been deleted already. To wait any longer would lose the next too.</summary>
    private bool IsOvertaken() =>
        double.IsFinite(SettledSeconds) && Timeline.NextPath(SettledSeconds) is { } path && !File.Exists(path);

    private bool PassHole()
    {
        // The search would like a little more than the run's own time, which a stream that ends with the run never sends.
        if (SettledSeconds >= RunSeconds)
        {
            SettledSeconds = double.PositiveInfinity;
            return false;
        }

        double nextDataSeconds = Timeline.NextDataSeconds(SettledSeconds);
        double holeEndSeconds = Math.Min(nextDataSeconds, RunSeconds);
        double limitSeconds = _isSilent || IsOvertaken() ? _clock.NewestSeconds : _clock.OverdueSeconds();

        // A long frame is not late before its own end has passed.
        double overdueFrames = Math.Floor((limitSeconds - SettledSeconds) / Status.FrameSeconds);
        double overdueEndSeconds = SettledSeconds + (overdueFrames * Status.FrameSeconds);
        double endSeconds = limitSeconds >= holeEndSeconds ? holeEndSeconds : overdueEndSeconds;
        if (endSeconds <= SettledSeconds)
        {
            return false;
        }

        bool isNewGap = SettledSeconds != _gapEndSeconds;
        if (isNewGap)
        {
            _notify($"{Status.Ifo} has no frame for GPS {_settings.StartGps + SettledSeconds}. The search goes on without it.");
        }

        CountGap(isNewGap, endSeconds - SettledSeconds);
        _isSilent = endSeconds < nextDataSeconds;
        _gapEndSeconds = endSeconds;
        SettledSeconds = endSeconds;
        return true;
    }

    private void CountUnreadable(StrainStretch frame, Exception error)
    {
        // What lies before the start of a resumed run was searched then, and is read again only for its noise.
        double endSeconds = frame.Header.EndGps - _settings.StartGps;
        if (endSeconds <= _startSeconds)
        {
            return;
        }

        bool isNewGap = frame.Header.StartGps != _unreadableEndGps;
        if (isNewGap)
        {
            _notify($"{Status.Ifo}: a gap begins with the frame at GPS {frame.Header.StartGps}. {error.Message}");
        }

        CountGap(isNewGap, frame.Header.EndGps - frame.Header.StartGps);
        _unreadableEndGps = frame.Header.EndGps;
    }

    private void CountGap(bool isNew, double seconds) =>
        Status = Status with { Gaps = Status.Gaps + (isNew ? 1 : 0), GapSeconds = Status.GapSeconds + seconds };

    /// <summary>A stream whose every frame is refused is reported once.</summary>
    private void Refuse(string notice)
    {
        if (!_hasReportedRefusal)
        {
            _notify(notice);
            _hasReportedRefusal = true;
        }
    }
}
