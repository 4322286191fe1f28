using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline.Feeds;

/// <summary>Gathers a feed into what a fit needs: a lone detector's triggers, or a network's events and background.</summary>
internal sealed class FeedCollector
{
    private readonly string _origin;
    private readonly TriggerGatherer _gatheredTriggers = new();
    private readonly MarkedEvents _gatheredEvents = new();
    private readonly RowSequence<Trigger> _triggers;
    private readonly RowSequence<NetworkEvent> _events;
    private FeedMessage.Run? _run;
    private FeedMessage.LiveMark? _lastNetworkMark;
    private bool _hasEnded;

    public FeedCollector(string origin)
    {
        _origin = origin;
        _triggers = new(origin, "triggers", (triggers, mark) => _gatheredTriggers.Add(triggers, mark.Segments));
        _events = new(origin, "events", (events, mark) =>
        {
            _gatheredEvents.Add(events);
            _gatheredEvents.Add(mark);
        });
    }

    public RunDescription? Description => _run?.Description;

    /// <summary>A stream that has lost its start shows what it is by its marks, before its description comes.</summary>
    private bool IsNetwork => _lastNetworkMark is not null || Description?.Settings.IsNetwork == true;

    public void Add(FeedMessage message)
    {
        switch (message)
        {
            case FeedMessage.Run run:
                _run = run;
                break;
            case FeedMessage.Break next:
                _triggers.Add(next);
                _events.Add(next);
                break;
            case FeedMessage.Triggered { Trigger: var trigger } when !IsNetwork:
                _triggers.Add(trigger, trigger.Id, trigger.TimeGps);
                break;
            case FeedMessage.Announced { Event: var found }:
                _events.Add(found, found.Id, found.TimeGps);
                break;
            case FeedMessage.Slid slides:
                _gatheredEvents.Add(slides);
                break;
            case FeedMessage.LiveMark { Events: { } events } mark:
                _lastNetworkMark = mark;
                _events.Add(mark, events);
                break;
            case FeedMessage.LiveMark mark:
                _triggers.Add(mark, mark.Triggers);
                break;
        }

        _hasEnded = message is FeedMessage.End;
    }

    /// <summary>Everything up to the last live mark. Unless more is expected, a run that has not ended gets a warning.</summary>
    public Observation Snapshot(bool expectsMore = false)
    {
        FeedMessage.Run run = _run ?? throw new InputException(
            $"{_origin} no longer holds the run's description, which has its settings. "
                + "Fit the run's folder, or let the stream keep more messages.");
        Settings settings = run.Description.Settings;
        List<string> warnings = [.. run.Warnings(_origin)];
        if ((IsNetwork ? _events.LossWarning() : _triggers.LossWarning()) is { } loss)
        {
            warnings.Add(loss);
        }

        if (!_hasEnded && !expectsMore)
        {
            (double gps, long triggers) = _lastNetworkMark is { } mark ? (mark.TimeGps, mark.Triggers) : _triggers.Settled;
            warnings.Add(UnfinishedRun.Warning(_origin, settings, Math.Max(settings.StartGps, gps), triggers));
        }

        Observation observation =
            IsNetwork ? _gatheredEvents.ToObservation(settings) : _gatheredTriggers.ToObservation(settings).ForItsInput();
        return observation with { Warnings = warnings };
    }
}
