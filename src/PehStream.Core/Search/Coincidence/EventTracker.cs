using System.Runtime.InteropServices;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Coincidence;

/// <summary>
/// Makes events of a network's peaks, gives each its false-alarm rate, and tracks their records. It decides one peak at a
/// time, in order, and only once it knows all that could bear on it. So it does not matter how the stream was cut up.
/// </summary>
internal sealed class EventTracker
{
    /// <summary>An event is taken out of the slides if a run this long would have a louder accident this seldom.</summary>
    private const double ConfidentChance = 0.01;

    private readonly Settings _settings;
    private readonly string[] _ifos;
    private readonly CoincidenceRule _rule;
    private readonly BackgroundTracker _background;

    /// <summary>Of the events this close, the best stands. It is at least a window, so no two share a trigger.</summary>
    private readonly int _clusterSamples;

    private readonly List<Peak> _peaks = [];
    private readonly List<Peak> _partners = [];
    private OpenLiveTime _liveTime = new();

    public EventTracker(Settings settings)
    {
        _settings = settings;
        _ifos = settings.Ifos;
        _rule = new CoincidenceRule(settings);
        _background = new BackgroundTracker(_rule);
        _clusterSamples = Math.Max(settings.Search.SeparationSamples, _rule.WidestWindowSamples);
    }

    /// <summary>A peak can be decided once all are known up to this long after it.</summary>
    public int OutlookSamples => _clusterSamples + _rule.WidestWindowSamples;

    public CoincidenceState State { get; private set; } = new();

    public Background Background => _background.Total;

    public int RememberedPeaks => _peaks.Count + _background.RememberedPeaks;

    /// <summary>Takes up one frame of a resumed run's log.</summary>
    public void Replay(NetworkFindings logged, CoincidenceState state)
    {
        _background.Replay(logged);
        State = state;
        _peaks.Clear();
        _peaks.AddRange(state.OpenPeaks);
        _liveTime = new OpenLiveTime();
        _liveTime.Add(state.OpenSpans);
    }

    /// <summary>Takes more peaks, in any order, and more live time, and decides everything before a sample.</summary>
    public NetworkFindings Decide(IEnumerable<Peak> peaks, IEnumerable<LiveSpan> liveTime, long untilSample)
    {
        // Only a run that is extended after its end can find a peak in time that is already decided.
        _peaks.AddRange(peaks.Where(peak => peak.Sample >= State.DecidedSample));
        _peaks.Sort(static (a, b) => (a.Sample, a.Detector).CompareTo((b.Sample, b.Detector)));
        _liveTime.Add(liveTime);

        List<NetworkEvent> events = [];
        List<LiveSpan> passed = [];
        int due = _peaks.Count(peak => peak.Sample < untilSample);
        for (int i = 0; i < due; i++)
        {
            PassTime(_peaks[i].Sample, passed);
            DecidePeak(i, events);
        }

        PassTime(untilSample, passed);
        _peaks.RemoveRange(0, due);
        long decidedSample = Math.Max(State.DecidedSample, untilSample);
        State = State with { DecidedSample = decidedSample, OpenPeaks = [.. _peaks], OpenSpans = _liveTime.Spans };
        (Background gained, List<SlidPeak> slidPeaks) = _background.TakeNew();
        return new NetworkFindings(events, passed, gained, slidPeaks);
    }

    /// <summary>A glitch is in one detector only, so what two of them are matched to is a merger.</summary>
    private static long? SharedInjection(Peak[] members)
    {
        long[] ids = [.. members.Select(peak => peak.InjectionId).OfType<long>()];
        return ids.CountBy(id => id).Where(each => each.Value > 1).Select(each => (long?)each.Key).FirstOrDefault();
    }

    private void PassTime(long untilSample, List<LiveSpan> passed)
    {
        while (_liveTime.TakeBefore(untilSample) is { } span)
        {
            span.AppendTo(passed);
            if (span.Live.CanCoincide)
            {
                _background.Pass(span);
            }
        }
    }

    private void DecidePeak(int index, List<NetworkEvent> events)
    {
        Peak peak = _peaks[index];
        DetectorSet live = _liveTime.LiveAt(peak.Sample);
        if (!live.CanCoincide)
        {
            return;
        }

        bool followsEvent = peak.Sample - State.LastEventSample <= _clusterSamples;
        if (!followsEvent && BestFrom(index) is { } found)
        {
            Peak[] members = [peak, .. _partners.Where((_, partner) => found.Has(partner))];
            if (!IsBeatenAfter(index, found.Rank))
            {
                events.Add(Announce(members, found.Rank, live));
            }
        }

        bool isOfLastEvent = peak.Sample - State.LastEventSample <= _rule.WidestWindowSamples;
        _background.Add(peak, live, isSlid: !(isOfLastEvent && State.IsLastEventConfident));
    }

    /// <summary>The best event that starts with a peak, among the detectors that are live then. It leaves their peaks.</summary>
    private Coincident? BestFrom(int index)
    {
        Peak first = _peaks[index];
        DetectorSet live = _liveTime.LiveAt(first.Sample);
        _partners.Clear();
        for (int i = index + 1; i < _peaks.Count && _peaks[i].Sample - first.Sample <= _rule.WidestWindowSamples; i++)
        {
            if (live.Contains(_peaks[i].Detector))
            {
                _partners.Add(_peaks[i]);
            }
        }

        return _rule.Best(first, CollectionsMarshal.AsSpan(_partners));
    }

    private bool IsBeatenAfter(int index, double rank)
    {
        for (int i = index + 1; i < _peaks.Count && _peaks[i].Sample - _peaks[index].Sample <= _clusterSamples; i++)
        {
            if (BestFrom(i)?.Rank > rank)
            {
                return true;
            }
        }

        return false;
    }

    private NetworkEvent Announce(Peak[] members, double rank, DetectorSet live)
    {
        SlideCounts slides = Background.Of(live);
        double falseAlarmHz = slides.FalseAlarms().HzAt(rank);
        bool isRecord = State.IsRecord(rank);
        State = State.AfterEvent(rank, members[0].Sample) with
        {
            IsLastEventConfident = slides.SlidSamples > 0 && falseAlarmHz * slides.LiveSeconds <= ConfidentChance,
        };

        Arrival[] arrivals =
        [
            .. members
                .OrderBy(peak => peak.Detector)
                .Select(peak => new Arrival(_ifos[peak.Detector], _settings.ToGps(peak.Sample), peak.Snr)),
        ];
        return new NetworkEvent
        {
            Id = State.Events,
            TimeGps = _settings.ToGps(members[0].Sample),
            Ifos = string.Join(',', arrivals.Select(arrival => arrival.Ifo)),
            Rank = rank,
            Snr = Math.Sqrt(arrivals.Sum(arrival => arrival.Snr * arrival.Snr)),
            FalseAlarmHz = falseAlarmHz,
            IsRecord = isRecord,
            InjectionId = SharedInjection(members),
            Arrivals = new ValueList<Arrival>(arrivals),
            LiveIfos = live.Names(_ifos),
        };
    }
}
