using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>
/// Tracks each detector of a network, joins their triggers into one table, and hands them to the coincidence. It gives out
/// triggers, events and live time up to one common sample, a little behind the search.
/// </summary>
internal sealed class NetworkTracker : IStreamTracker
{
    private readonly Settings _settings;
    private readonly string[] _ifos;
    private readonly IEventSearch _events;
    private readonly List<Trigger> _openTriggers = [];
    private Tracker[] _trackers;
    private Checkpoint _totals = new();

    public NetworkTracker(Settings settings, IEventSearch events)
    {
        _settings = settings;
        _ifos = settings.Ifos;
        _events = events;
        _trackers = [.. settings.Network.Select(detector => new Tracker(settings, detector, new Checkpoint()))];
    }

    public long RehearsalSamples => _events.RehearsalSamples;

    public void Rehearse(Batch batch) => _events.Rehearse(batch);

    public void Replay(Findings logged)
    {
        NetworkCheckpoint network = logged.Checkpoint.Network!;
        _events.Replay(logged.Network!, network.Coincidence);
        _trackers = [.. _settings.Network.Zip(network.Detectors, (detector, start) => new Tracker(_settings, detector, start))];
        _openTriggers.Clear();
        _openTriggers.AddRange(network.OpenTriggers);
        _totals = logged.Checkpoint;
    }

    public Findings Track(Batch batch)
    {
        // An extended run passes over its old last slices again, and must not list their contents twice.
        SampleRange unlisted = batch.Range with { Start = Math.Max(_totals.Total.Sample, batch.Range.Start) };
        long earlierInjections = _trackers[0].EarlierInjections;
        IBatchInjections injections = _settings.HasStrain
            ? new StrainInjections(batch, earlierInjections, _settings)
            : new NetworkInjections(batch, earlierInjections);
        Findings[] found = [.. _trackers.Select((tracker, i) => tracker.Track(batch.Channels[i], injections.For(i)))];
        Checkpoint[] detectors = Array.ConvertAll(found, each => each.Checkpoint);

        long untilSample = batch.IsLast ? batch.Range.End : detectors.Min(EarliestOpenSample) - _events.OutlookSamples;
        Trigger[] newTriggers = [.. found.SelectMany(each => each.Triggers)];
        List<LiveSpan> liveTime = LiveSpan.Overlay(
            batch.Channels.Select(channel => channel.LiveRanges.Select(live => live.Intersect(unlisted))));
        NetworkFindings decided = _events.Decide(new SearchedBatch(batch, newTriggers, liveTime, earlierInjections), untilSample);

        _openTriggers.AddRange(newTriggers);
        List<Trigger> triggers = NumberDecidedTriggers();
        _totals = TotalsAfter(triggers, decided, detectors);
        List<Segment> coincident = LiveSpan.CoincidentSegments(decided.Spans, _settings);
        return new Findings(_totals, triggers, injections.RowsIn(unlisted, _settings), coincident)
        {
            Network = decided,
            RangesMpc = [.. found.SelectMany(each => each.RangesMpc)],
            Waveform = triggers is [.., var newest] ? WaveformOf(newest, found) : null,
        };
    }

    private static Waveform? WaveformOf(Trigger trigger, Findings[] found) =>
        Array.Find(found, each => each.Triggers is [.., var last] && last with { Id = trigger.Id } == trigger)?.Waveform;

    /// <summary>No window of a trigger that is still to come starts before this.</summary>
    private long EarliestOpenSample(Checkpoint detector) =>
        Math.Min(detector.Settled.Sample - _settings.Search.LeadSamples, detector.Pending?.WindowStart ?? long.MaxValue);

    private List<Trigger> NumberDecidedTriggers()
    {
        (double, int) Order(Trigger trigger) => (trigger.TimeGps, Array.IndexOf(_ifos, trigger.Ifo));

        _openTriggers.Sort((first, second) => Order(first).CompareTo(Order(second)));
        double decidedGps = _settings.ToGps(_events.State.DecidedSample);
        List<Trigger> decided =
        [
            .. _openTriggers
                .TakeWhile(trigger => trigger.TimeGps < decidedGps)
                .Select((trigger, place) => trigger with { Id = _totals.Triggers + place + 1 }),
        ];
        _openTriggers.RemoveRange(0, decided.Count);
        return decided;
    }

    private Checkpoint TotalsAfter(List<Trigger> triggers, NetworkFindings decided, Checkpoint[] detectors)
    {
        long newSamples = decided.Spans.Where(span => span.Live.CanCoincide).Sum(span => span.Range.Length);
        Tally Together(Func<Checkpoint, Tally> tallyOf) => tallyOf(detectors[0]) with
        {
            LiveSamples = _totals.Total.LiveSamples + newSamples,
            Slices = detectors.Sum(each => tallyOf(each).Slices),
            SlicesPassed = detectors.Sum(each => tallyOf(each).SlicesPassed),
        };

        return new Checkpoint
        {
            Total = Together(each => each.Total),
            Settled = Together(each => each.Settled),
            Triggers = _totals.Triggers + triggers.Count,
            Matched = _totals.Matched + triggers.Count(trigger => trigger.InjectionId is not null),
            Records = _totals.Records + triggers.Count(trigger => trigger.IsRecord),
            RecordSigma = triggers.Select(trigger => (float?)trigger.AmplitudeSigma).Append(_totals.RecordSigma).Max(),
            Network = new NetworkCheckpoint(detectors, [.. _openTriggers], _events.State, _events.Background.SlidSamples),
        };
    }
}
