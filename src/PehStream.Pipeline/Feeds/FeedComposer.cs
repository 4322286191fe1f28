using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline.Feeds;

/// <summary>
/// Turns a run's log into its feed, in order of time. Each frame gives one live mark, which promises that nothing earlier
/// will follow. So a mark is held back for as long as a later frame could still bring an earlier trigger.
/// </summary>
internal sealed class FeedComposer(Settings settings, FeedStart start = default)
{
    private readonly NetworkComposer? _network = settings.IsNetwork ? new NetworkComposer(settings, start) : null;
    private readonly Queue<FeedMessage.LiveMark> _heldMarks = new();
    private Checkpoint _checkpoint = new();

    /// <summary>The time of the row that the feed starts after. It is null until the log has come to that row.</summary>
    private double? _startGps = start.AfterId == 0 ? double.NegativeInfinity : null;

    /// <summary>The messages that the next entry of the log releases.</summary>
    public List<FeedMessage> Take(LogEntry entry) => entry switch
    {
        LogEntry.Found found => Take(found.Findings),
        LogEntry.Ended ended => [.. Close(), new FeedMessage.End(ended.Ending == RunEnding.Completed)],
        _ => [],
    };

    /// <summary>
    /// The last marks of a feed. Live time stops short of a candidate that is undecided, and so not in the feed.
    /// </summary>
    public List<FeedMessage> Close()
    {
        double endGps = _checkpoint.DecidedUntilGps(settings);
        List<FeedMessage> messages = [];
        ReleaseMarks(endGps, _checkpoint.Triggers, messages);
        if (_heldMarks.TryDequeue(out FeedMessage.LiveMark? overlapping))
        {
            AddMark(overlapping.Until(endGps) with { Triggers = _checkpoint.Triggers }, messages);
        }

        _heldMarks.Clear();
        return messages;
    }

    private List<FeedMessage> Take(Findings findings)
    {
        _startGps ??= start.TimeIn(findings);
        if (_network is not null)
        {
            return _startGps is { } startGps ? _network.Take(findings, startGps) : [];
        }

        _checkpoint = findings.Checkpoint;
        List<FeedMessage> messages = [];
        foreach (Trigger trigger in findings.Triggers)
        {
            ReleaseMarks(trigger.TimeGps, trigger.Id - 1, messages);
            if (trigger.Id > start.AfterId || start.Kind == IdKind.Injection)
            {
                messages.Add(new FeedMessage.Triggered(trigger));
            }
        }

        double reachedGps = settings.ToGps(_checkpoint.Total.Sample);
        _heldMarks.Enqueue(
            new FeedMessage.LiveMark(reachedGps, _checkpoint.LiveSeconds, _checkpoint.Triggers, findings.Segments));
        ReleaseMarks(settings.ToGps(_checkpoint.EarliestNextPeak(settings.Search)), _checkpoint.Triggers, messages);
        return messages;
    }

    private void ReleaseMarks(double untilGps, long triggersSoFar, List<FeedMessage> messages)
    {
        while (_heldMarks.Count > 0 && _heldMarks.Peek().TimeGps <= untilGps)
        {
            AddMark(_heldMarks.Dequeue() with { Triggers = triggersSoFar }, messages);
        }
    }

    private void AddMark(FeedMessage.LiveMark mark, List<FeedMessage> messages)
    {
        if (_startGps is { } startGps && mark.TimeGps > startGps)
        {
            messages.Add(start.IsReconnection ? mark : mark.Since(startGps));
        }
    }
}
