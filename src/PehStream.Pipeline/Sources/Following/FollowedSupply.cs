using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Strain;
using PehStream.Formats.Time;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Sources.Strain;

namespace PehStream.Pipeline.Sources.Following;

/// <summary>The frames of every detector, as they appear in some folders.</summary>
internal sealed class FollowedSupply : IStrainSupply, IFollowedInput
{
    /// <summary>Far more than a batch and all that the longest template needs before it.</summary>
    private const double RememberedSeconds = 4096;

    /// <summary>A stream whose every file is refused must not flood the log.</summary>
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMinutes(1);

    private readonly Settings _settings;
    private readonly TimeSpan _wait;
    private readonly TimeProvider _time;
    private readonly Action<string> _notify;
    private readonly FrameScanner _scanner;
    private readonly StreamClock _clock;
    private readonly FollowedDetector[] _detectors;
    private readonly HashSet<string?> _reportedStrangers = [];
    private long? _scanTimestamp;
    private long? _reportTimestamp;
    private double _startedGps;

    public FollowedSupply(Settings settings, TimeSpan wait, TimeProvider time, Action<string> notify)
    {
        _settings = settings;
        _wait = wait;
        _time = time;
        _notify = notify;
        _scanner = new FrameScanner(settings.Input, time);
        _clock = new StreamClock(settings.StartGps, wait, time);
        _detectors = Array.ConvertAll(settings.Ifos, ifo => new FollowedDetector(ifo, settings, _clock, time, notify));
    }

    public IEnumerable<InputStatus> Detectors => _detectors.Select(detector => detector.Status);

    public double LongestPauseSeconds => _wait.TotalSeconds + Detectors.Max(detector => detector.FrameSeconds);

    private double SettledSeconds => _detectors.Min(detector => detector.SettledSeconds);

    private double NowGps => GpsTime.FromUtc(_time.GetUtcNow().UtcDateTime);

    /// <summary>Before any frame has come, it is the time since the start.</summary>
    public double LagSecondsOf(InputStatus detector) =>
        Math.Max(0, _clock.NowSeconds - detector.NextDueSeconds ?? NowGps - _startedGps);

    public IRawStrain Open(int detector) => _detectors[detector].Timeline;

    public void Start(double seconds)
    {
        _startedGps = NowGps;
        _clock.Start(seconds);
        Array.ForEach(_detectors, detector => detector.Start(seconds));
    }

    public double NextDataSeconds(double fromSeconds) =>
        _detectors.Min(detector => Math.Min(detector.SettledSeconds, detector.Timeline.NextDataSeconds(fromSeconds)));

    public async ValueTask<double> WaitAsync(double untilSeconds, CancellationToken stop)
    {
        Array.ForEach(_detectors, detector => detector.Timeline.ForgetBefore(untilSeconds - RememberedSeconds));

        // It also looks while the search works off a backlog, so that the lag stays true.
        if (_scanTimestamp is not { } last || _time.GetElapsedTime(last) >= _scanner.Rest)
        {
            Scan();
        }

        while (SettledSeconds < untilSeconds)
        {
            await Task.Delay(_scanner.Rest, _time, stop);
            Scan();
        }

        return SettledSeconds;
    }

    public void Dispose() => Array.ForEach(_detectors, detector => detector.Dispose());

    private void Scan()
    {
        foreach (StrainStretch frame in _scanner.Scan())
        {
            DetectorOf(frame)?.Add(frame);
        }

        ReportUnreadableFiles();
        Array.ForEach(_detectors, detector => detector.Settle());
        _scanTimestamp = _time.GetTimestamp();
    }

    private void ReportUnreadableFiles()
    {
        if (_reportTimestamp is { } last && _time.GetElapsedTime(last) < ReportInterval)
        {
            return;
        }

        // A file that is written in place cannot be read at first, which is no fault.
        List<FrameScanner.Unreadable> overdue =
            [.. _scanner.UnreadableFiles.Where(file => !file.IsReported && _clock.HasWaitedSince(file.SinceTimestamp))];
        if (overdue is [var first, ..])
        {
            string which = overdue.Count == 1 ? "A file is left out." : $"{overdue.Count} files are left out. Among them:";
            _notify($"{which} {first.Reason}");
            overdue.ForEach(file => file.IsReported = true);
            _reportTimestamp = _time.GetTimestamp();
        }
    }

    private FollowedDetector? DetectorOf(StrainStretch frame)
    {
        string? ifo = frame.Header.Ifo ?? (_settings.IsNetwork ? null : _settings.Detector.Ifo);
        FollowedDetector? detector = Array.Find(_detectors, each => each.Status.Ifo == ifo);
        if (detector is null && _reportedStrangers.Add(ifo))
        {
            _notify(
                $"The frames of {ifo ?? "an unnamed detector"}, such as {frame.Path}, are left out: "
                    + $"this run has {string.Join(", ", _settings.Ifos)}.");
        }

        return detector;
    }
}
