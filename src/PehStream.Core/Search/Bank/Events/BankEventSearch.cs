using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Search.Coincidence;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>Makes events of a bank's peaks, gives each its false-alarm rate, and tracks their records.</summary>
internal sealed class BankEventSearch(Settings settings, TemplateBank bank) : IEventSearch
{
    /// <summary>No injection is this far from an event that it caused.</summary>
    private const long InjectionReachSamples = 16 * SampleClock.RateHz;

    private readonly string[] _ifos = settings.Ifos;
    private readonly CoincidenceClock _clock = new(new RankRule(settings.Ifos, bank));
    private readonly EventCamera _camera = new(settings, bank);
    private readonly RecentInjections _injections = new();
    private readonly Queue<FoundInjection> _foundInjections = new();
    private OpenLiveTime _openTime = new();

    public int OutlookSamples => 0;

    /// <summary>The slides hold thousands of peaks a second. It is far cheaper to find those again than to log them.</summary>
    /// <remarks>An open cluster of triggers holds the slides back by up to its own length.</remarks>
    public long RehearsalSamples =>
        ((CoincidenceClock.MemorySeconds + 8) * SampleClock.RateHz) + SampleClock.SliceStart(settings.Search.SeparationSamples);

    public CoincidenceState State { get; private set; } = new();

    public Background Background { get; } = new();

    public void Replay(NetworkFindings logged, CoincidenceState state)
    {
        Background.Add(logged.Background);
        State = state;
        _openTime = new OpenLiveTime();
        _openTime.Add(state.OpenSpans);
    }

    public void Rehearse(Batch batch)
    {
        Take(batch, earlierInjections: null);
        CatchUp(LastSecondOf(batch));
    }

    public NetworkFindings Decide(SearchedBatch searched, long untilSample)
    {
        Batch batch = searched.Batch;
        Take(batch, searched.EarlierInjections);
        _openTime.Add(searched.NewLiveTime);

        long lastSecond = batch.IsLast
            ? untilSample / SampleClock.RateHz
            : Math.Min(untilSample / SampleClock.RateHz, LastSecondOf(batch));
        CatchUp(lastSecond);
        var decided = new Decided();
        while (_clock.Second < lastSecond)
        {
            var gained = new Background();
            (Cluster, DetectorSet)[] events = _clock.Step(lastSecond, gained);
            Pass(_clock.Second * SampleClock.RateHz, gained, events, decided);
        }

        if (batch.IsLast)
        {
            // The slides stay where they are, so that a run which is extended counts each slid event once.
            Pass(untilSample, new Background(), _clock.Step(lastSecond + 1, new Background()), decided);
        }

        State = State with { OpenSpans = _openTime.Spans };
        return new NetworkFindings(decided.Events, decided.Spans, decided.Gained, SlidPeaks: [])
        {
            Pictures = decided.Pictures,
            FoundInjections = decided.FoundInjections,
        };
    }

    private static long LastSecondOf(Batch batch) => (batch.Range.End / SampleClock.RateHz) - 1;

    private void Take(Batch batch, long? earlierInjections)
    {
        _camera.ForgetBefore(_clock.Second * SampleClock.RateHz);
        _injections.ForgetBefore((_clock.Second * SampleClock.RateHz) - InjectionReachSamples);
        _clock.Add(batch);
        _camera.Add(batch);
        _injections.Add(batch, earlierInjections);
        batch.FoundInjections.ForEach(_foundInjections.Enqueue);
    }

    /// <summary>Passes in silence through what the log already holds.</summary>
    private void CatchUp(long lastSecond)
    {
        lastSecond = Math.Min(lastSecond, State.DecidedSample / SampleClock.RateHz);
        while (_clock.Second < lastSecond)
        {
            _clock.Step(lastSecond, new Background());
        }
    }

    private void Pass(long untilSample, Background gained, (Cluster, DetectorSet)[] events, Decided decided)
    {
        while (_openTime.TakeBefore(untilSample) is { } span)
        {
            span.AppendTo(decided.Spans);
            if (span.Live.CanCoincide)
            {
                gained.Of(span.Live).LiveSamples += span.Range.Length;
            }
        }

        Background.Add(gained);
        decided.Gained.Add(gained);
        foreach ((Cluster found, DetectorSet live) in events)
        {
            // Only a run that is extended after its end can find an event in time that is already decided.
            if (found.Seconds >= SampleClock.ToSeconds(State.DecidedSample))
            {
                decided.Events.Add(Announce(found, live));
                decided.Pictures.AddRange(found.Rank >= EventCamera.LeastRank ? [_camera.Take(State.Events, found.Best)] : []);
            }
        }

        while (_foundInjections.TryPeek(out FoundInjection injection) && injection.TimeGps < settings.ToGps(untilSample))
        {
            _foundInjections.Dequeue();
            decided.FoundInjections.AddRange(injection.TimeGps >= settings.ToGps(State.DecidedSample) ? [injection] : []);
        }

        State = State with { DecidedSample = Math.Max(State.DecidedSample, untilSample) };
    }

    private NetworkEvent Announce(in Cluster found, DetectorSet live)
    {
        bool isRecord = State.IsRecord(found.Rank);
        State = State.AfterEvent(found.Rank, SampleClock.ToSamples(found.Seconds));

        Arrival[] arrivals = Array.ConvertAll(found.Best.Members, ArrivalOf);
        Binary? binary = bank.Templates[found.Best.Newest.Peak.Template].Binary;
        return new NetworkEvent
        {
            Id = State.Events,
            TimeGps = settings.StartGps + found.Seconds,
            Ifos = string.Join(',', arrivals.Select(arrival => arrival.Ifo)),
            Rank = found.Rank,
            Snr = Math.Sqrt(arrivals.Sum(arrival => arrival.Snr * arrival.Snr)),
            FalseAlarmHz = Background.Of(live).FalseAlarms().HzAt(found.Rank),
            IsRecord = isRecord,
            InjectionId = _injections.SharedBy(arrivals),
            Arrivals = new ValueList<Arrival>(arrivals),
            LiveIfos = live.Names(_ifos),
            Mass1Solar = binary?.Mass1Solar,
            Mass2Solar = binary?.Mass2Solar,
            Spin1z = binary?.Spin1z,
            Spin2z = binary?.Spin2z,
        };
    }

    private Arrival ArrivalOf(DetectorPeak member) =>
        new(_ifos[member.Detector], settings.StartGps + member.Seconds, member.Peak.Snr)
        {
            Chisq = float.IsNaN(member.Peak.Chisq) ? null : member.Peak.Chisq,
        };

    private sealed class Decided
    {
        public List<NetworkEvent> Events { get; } = [];

        public List<EventPicture> Pictures { get; } = [];

        public List<FoundInjection> FoundInjections { get; } = [];

        public List<LiveSpan> Spans { get; } = [];

        public Background Gained { get; } = new();
    }
}
