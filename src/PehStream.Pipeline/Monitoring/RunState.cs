using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Search.Coincidence;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Graph;

namespace PehStream.Pipeline.Monitoring;

internal enum RunPhase
{
    Starting,
    Running,
    Stalled,
    Finished,
}

/// <summary>A record, with the live time at which it was set.</summary>
internal sealed record TimedRecord(Trigger Trigger, double LiveSeconds);

internal sealed record TriggerWaveform(Trigger Trigger, Waveform Waveform);

/// <summary>
/// What the log holds so far, in bounded memory, for anyone watching. The log stage writes it; any thread may read it.
/// </summary>
internal sealed class RunState(RunDescription description, TimeProvider time, Action<string> notify)
{
    public const int RecentCount = 12;

    /// <summary>Noise gives some twenty records in a lifetime; only an input that keeps rising comes near this.</summary>
    public const int MaxRecords = 1000;

    private const double StallSeconds = 10;
    private const double NoticeableLagSeconds = 5;

    /// <summary>How far a network must have searched past a trigger before it logs that.</summary>
    private readonly int? _outlookSamples = description.Settings switch
    {
        { IsNetwork: false } => null,
        { Input.HasTemplateColumns: true } => SampleClock.RateHz,
        var settings => new EventTracker(settings).OutlookSamples,
    };

    private volatile Checkpoint _checkpoint = new();
    private volatile IReadOnlyList<double?> _rangesMpc = [];
    private volatile Pacer? _pacer;
    private volatile bool _isFinished;
    private long _lastCommit;
    private double _lastLagSeconds;

    /// <summary>Raised for every trigger in the log, with its latency in seconds if it is new and the run is paced.</summary>
    public event Action<Trigger, double?>? TriggerLogged;

    /// <summary>Raised for everything in the log, in order, what a resumed run replays included.</summary>
    public event Action<Findings>? FindingsLogged;

    public RunDescription Description => description;

    public Checkpoint Checkpoint => _checkpoint;

    /// <summary>Null for a lone detector.</summary>
    public NetworkState? Network { get; } = description.Settings.IsNetwork ? new NetworkState(description.Settings) : null;

    /// <summary>Null unless the run follows frames.</summary>
    public IFollowedInput? Input { get; set; }

    /// <summary>How long the run may hold its frames back on purpose, which is no stall.</summary>
    public double LongestHoldSeconds { get; set; }

    /// <summary>Whether the totals are those of the whole log, and no longer of a part that is being replayed.</summary>
    public bool HasReplayed => _pacer is not null;

    /// <summary>The sample at which this process took the run on.</summary>
    public long StartSample { get; private set; }

    public IReadOnlyList<StageMeter> Stages { get; private set; } = [];

    public IReadOnlyList<TimedRecord> Records { get; private set; } = [];

    /// <summary>The newest triggers, oldest first.</summary>
    public IReadOnlyList<Trigger> Recent { get; private set; } = [];

    /// <summary>The newest trigger whose samples this process saw.</summary>
    public TriggerWaveform? Latest { get; private set; }

    /// <summary>
    /// How far each detector hears two neutron stars. It is null unless this process has just searched that detector's strain.
    /// </summary>
    public IEnumerable<(string Ifo, double? Mpc)> Ranges
    {
        get
        {
            IReadOnlyList<double?> rangesMpc = _rangesMpc;
            return description.Settings.Ifos.Select((ifo, detector) => (ifo, rangesMpc.ElementAtOrDefault(detector)));
        }
    }

    /// <summary>
    /// How far the log is behind its schedule, or was at its last write if that is more. It is 0 at full speed.
    /// </summary>
    public double LagSeconds => _isFinished ? 0 : Math.Max(Volatile.Read(ref _lastLagSeconds), LatenessSeconds);

    public double MaxLagSeconds { get; private set; }

    public double SecondsSinceProgress => _pacer is null ? 0 : time.GetElapsedTime(Volatile.Read(ref _lastCommit)).TotalSeconds;

    public RunPhase Phase
    {
        get
        {
            if (_isFinished)
            {
                return RunPhase.Finished;
            }

            if (_pacer is not { } pacer)
            {
                return RunPhase.Starting;
            }

            // A slow pace leaves long silences that are no stall.
            bool isOverdue = !pacer.IsPaced || LatenessSeconds > StallSeconds;
            double patienceSeconds = StallSeconds + LongestHoldSeconds + (Input?.LongestPauseSeconds ?? 0);
            return isOverdue && SecondsSinceProgress > patienceSeconds ? RunPhase.Stalled : RunPhase.Running;
        }
    }

    /// <summary>How long ago the next slice fell due.</summary>
    private double LatenessSeconds =>
        _pacer?.LatenessSeconds(Math.Max(_checkpoint.Settled.Sample, description.Settings.Share?.Range.Start ?? 0)) ?? 0;

    /// <summary>The part of these findings' live time that lies before a moment.</summary>
    public static double LiveSecondsBefore(double gps, Findings findings) =>
        findings.Segments.Sum(segment => Math.Clamp(gps - segment.StartGps, 0, segment.Seconds));

    public void Replayed(Findings findings) => Add(findings, pacer: null);

    public void Start(Pacer pacer, IReadOnlyList<StageMeter> stages)
    {
        StartSample = _checkpoint.Total.Sample;
        Stages = stages;
        Volatile.Write(ref _lastCommit, time.GetTimestamp());
        _pacer = pacer;
    }

    public void Committed(IReadOnlyList<Findings> group)
    {
        double lagSeconds = Math.Max(0, LatenessSeconds);
        bool isLagging = lagSeconds > NoticeableLagSeconds;
        bool wasLagging = _lastLagSeconds > NoticeableLagSeconds;
        if (isLagging != wasLagging)
        {
            notify(isLagging ? $"The stream lags by {lagSeconds:F0} s, and is catching up." : "The stream has caught up.");
        }

        MaxLagSeconds = Math.Max(MaxLagSeconds, lagSeconds);
        Volatile.Write(ref _lastLagSeconds, lagSeconds);
        Volatile.Write(ref _lastCommit, time.GetTimestamp());
        foreach (Findings findings in group)
        {
            Add(findings, _pacer);
        }
    }

    public void Finish() => _isFinished = true;

    private void Add(Findings findings, Pacer? pacer)
    {
        foreach (Trigger trigger in findings.Triggers)
        {
            if (trigger.IsRecord)
            {
                double liveSince = LiveSecondsBefore(trigger.TimeGps, findings);
                Records = [.. Records.TakeLast(MaxRecords - 1), new TimedRecord(trigger, _checkpoint.LiveSeconds + liveSince)];
            }

            double? latencySeconds =
                pacer is { IsPaced: true } ? Math.Max(0, pacer.LatenessSeconds(DecidingSlice(trigger))) : null;
            TriggerLogged?.Invoke(trigger, latencySeconds);
        }

        if (findings.Triggers.Count > 0)
        {
            Recent = [.. Recent.Concat(findings.Triggers).TakeLast(RecentCount)];
        }

        if (findings.Waveform is { } waveform)
        {
            Latest = new TriggerWaveform(findings.Triggers[^1], waveform);
        }

        _rangesMpc = findings.RangesMpc;
        Network?.Add(findings);
        FindingsLogged?.Invoke(findings);
        _checkpoint = findings.Checkpoint;
    }

    /// <summary>
    /// The last slice that had to be searched first, as it could have held a louder candidate of the trigger's cluster or,
    /// in a network, a part of its event.
    /// </summary>
    private long DecidingSlice(Trigger trigger)
    {
        SearchSettings search = description.Settings.Search;
        long windowStart = description.Settings.ToSample(trigger.WindowStartGps);
        long lastWindowStart = windowStart + search.SeparationSamples - 1;
        if (_outlookSamples is { } outlookSamples)
        {
            lastWindowStart = Math.Max(lastWindowStart, description.Settings.ToSample(trigger.TimeGps) + outlookSamples);
        }

        return SampleClock.SliceStart(lastWindowStart + search.LeadSamples);
    }
}
