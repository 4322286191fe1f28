using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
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
    private const int RecentCount = 12;

    /// <summary>Noise gives some twenty records in a lifetime; only an input that keeps rising comes near this.</summary>
    private const int MaxRecords = 1000;

    private const double StallSeconds = 10;
    private const double NoticeableLagSeconds = 5;

    private volatile Checkpoint _checkpoint = new();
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
            return isOverdue && SecondsSinceProgress > StallSeconds ? RunPhase.Stalled : RunPhase.Running;
        }
    }

    /// <summary>How long ago the next slice fell due.</summary>
    private double LatenessSeconds => _pacer?.LatenessSeconds(_checkpoint.Settled.Sample) ?? 0;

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
                double liveSince = findings.Segments.Sum(segment =>
                    Math.Clamp(trigger.TimeGps - segment.StartGps, 0, segment.Seconds));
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

        FindingsLogged?.Invoke(findings);
        _checkpoint = findings.Checkpoint;
    }

    /// <summary>The last slice that could have held a louder candidate of its cluster, and so had to be searched first.</summary>
    private long DecidingSlice(Trigger trigger)
    {
        SearchSettings search = description.Settings.Search;
        long windowStart = SampleClock.ToSamples(trigger.WindowStartGps - description.Settings.StartGps);
        return SampleClock.SliceStart(windowStart + search.SeparationSamples - 1 + search.LeadSamples);
    }
}
