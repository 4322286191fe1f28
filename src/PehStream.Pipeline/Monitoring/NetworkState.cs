using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Network;

namespace PehStream.Pipeline.Monitoring;

/// <summary>A record among the events, with the coincident time at which it was set.</summary>
internal sealed record TimedRank(double Rank, double LiveSeconds);

/// <summary>One detector of a network. It is locked if the newest sample in the log has its data.</summary>
internal sealed record DetectorStatus(string Ifo, bool IsLocked, double LiveSeconds, long Triggers);

/// <summary>What a network adds to the <see cref="RunState"/>, also in bounded memory and for any thread to read.</summary>
internal sealed class NetworkState(Settings settings)
{
    private readonly string[] _ifos = settings.Ifos;
    private readonly RecentPictures _pictures = new();
    private volatile Checkpoint _checkpoint = new();
    private volatile int _lockedBits;
    private LiveSpan _newestSpan;
    private long _significantEvents;

    public EventTally Tally { get; } = new(settings);

    public CoincidenceState Totals => _checkpoint.Network?.Coincidence ?? new CoincidenceState();

    /// <summary>Those that were announced with a false-alarm rate under one in 30 days.</summary>
    public long SignificantEvents => Interlocked.Read(ref _significantEvents);

    public IReadOnlyList<TimedRank> Records { get; private set; } = [];

    /// <summary>The newest events, oldest first.</summary>
    public IReadOnlyList<NetworkEvent> Recent { get; private set; } = [];

    public IEnumerable<DetectorStatus> Detectors => _ifos.Select(StatusOf);

    /// <summary>In strain, the latest event that all the slides so far make significant, or null.</summary>
    public SignificantEvent? LatestSignificant() =>
        _pictures.Count == 0 ? null : _pictures.LatestSignificant(Tally.Snapshot().Background.FalseAlarms(_ifos));

    public void Add(Findings findings)
    {
        NetworkFindings decided = findings.Network!;
        Tally.Add(decided);
        if (decided.Events.Count > 0)
        {
            AddEvents(findings);
            _pictures.Add(decided);
        }

        // Time that is still open is newer than any that is decided. Time in which no detector is live has no span.
        if (findings.Checkpoint.Network!.Coincidence.OpenSpans is [.., var open])
        {
            _newestSpan = open;
        }
        else if (decided.Spans is [.., var passed])
        {
            _newestSpan = passed;
        }

        _lockedBits = _newestSpan.Range.End >= findings.Checkpoint.Total.Sample ? _newestSpan.Live.Bits : 0;
        _checkpoint = findings.Checkpoint;
    }

    private void AddEvents(Findings findings)
    {
        foreach (NetworkEvent record in findings.Events.Where(each => each.IsRecord))
        {
            double liveSeconds = _checkpoint.LiveSeconds + RunState.LiveSecondsBefore(record.TimeGps, findings);
            Records = [.. Records.TakeLast(RunState.MaxRecords - 1), new TimedRank(record.Rank, liveSeconds)];
        }

        Recent = [.. Recent.Concat(findings.Events).TakeLast(RunState.RecentCount)];
        Interlocked.Add(ref _significantEvents, findings.Events.Count(each => each.FalseAlarmHz < FalseAlarmCurve.SignificantHz));
    }

    private DetectorStatus StatusOf(string ifo, int detector)
    {
        if (_checkpoint.Network is not { } network)
        {
            return new DetectorStatus(ifo, IsLocked: false, LiveSeconds: 0, Triggers: 0);
        }

        // A detector has counted the triggers that still wait for their ids, and the log has not.
        long triggers = network.Detectors[detector].Triggers - network.OpenTriggers.Count(trigger => trigger.Ifo == ifo);
        bool isLocked = new DetectorSet(_lockedBits).Contains(detector);
        return new DetectorStatus(ifo, isLocked, network.LiveSecondsOf(detector), triggers);
    }
}
