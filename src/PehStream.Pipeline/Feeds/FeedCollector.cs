using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline.Feeds;

/// <summary>
/// Gathers a feed or a run log into what a fit needs. No trigger is ever missing from the live time that it gives: where
/// messages were lost, it leaves out that stretch and says so.
/// </summary>
internal sealed class FeedCollector(string origin)
{
    private readonly TriggerGatherer _gathered = new();
    private readonly List<Trigger> _awaitingMark = [];
    private readonly List<(long First, long Last)> _lostIds = [];
    private FeedMessage.Run? _run;
    private bool _hasEnded;

    /// <summary>Everything before this time, and up to this id, is either gathered or lost.</summary>
    private (double Gps, long Id) _settled = (double.NegativeInfinity, 0);

    /// <summary>From a break in the feed until the first message that is new.</summary>
    private FeedMessage.Break? _break;

    public RunDescription? Description => _run?.Description;

    private long LastId => _settled.Id + _awaitingMark.Count;

    public void Add(FeedMessage message)
    {
        switch (message)
        {
            case FeedMessage.Run run:
                _run = run;
                break;
            case FeedMessage.Break next:
                _break = _break is { HasLoss: true } ? _break : next;
                _awaitingMark.Clear();
                break;
            case FeedMessage.Triggered { Trigger: var trigger }:
                Add(trigger);
                break;
            case FeedMessage.LiveMark mark:
                Add(mark);
                break;
        }

        _hasEnded = message is FeedMessage.End;
    }

    /// <summary>Everything up to the last live mark. Unless more is expected, a run that has not ended gets a warning.</summary>
    public Observation Snapshot(bool expectsMore = false)
    {
        FeedMessage.Run run = _run ?? throw new InputException(
            $"{origin} no longer holds the run's description, which has its settings. "
                + "Fit the run's folder, or let the stream keep more messages.");
        Settings settings = run.Description.Settings;

        List<string> warnings = [.. run.Warnings(origin)];
        if (_lostIds.Count > 0)
        {
            warnings.Add(LossWarning());
        }

        if (!_hasEnded && !expectsMore)
        {
            warnings.Add(UnfinishedRun.Warning(origin, settings, Math.Max(settings.StartGps, _settled.Gps), _settled.Id));
        }

        return _gathered.ToObservation(settings).ForItsInput() with { Warnings = warnings };
    }

    private void Add(Trigger trigger)
    {
        if (_break is not null && trigger.Id <= _settled.Id)
        {
            PassOverRepeat();
        }
        else if (_break is { HasLoss: true })
        {
            // A trigger that starts the live time cannot also count in it.
            StartAgain(trigger.TimeGps, trigger.Id, lastLostId: trigger.Id - 1);
        }
        else
        {
            CheckCount(trigger.Id - 1);
            _break = null;
            _awaitingMark.Add(trigger);
        }
    }

    private void Add(FeedMessage.LiveMark mark)
    {
        if (_break is not null && mark.TimeGps <= _settled.Gps)
        {
            PassOverRepeat();
        }
        else if (_break is { HasLoss: true })
        {
            StartAgain(mark.TimeGps, mark.Triggers, lastLostId: mark.Triggers);
        }
        else
        {
            CheckCount(mark.Triggers);
            _break = null;
            _gathered.Add(_awaitingMark, mark.Since(_settled.Gps).Segments);
            _settled = (Math.Max(_settled.Gps, mark.TimeGps), mark.Triggers);
            _awaitingMark.Clear();
        }
    }

    /// <summary>The feed reaches back into what is already gathered, so nothing that it has lost is needed.</summary>
    private void PassOverRepeat() => _break = new FeedMessage.Break(HasLoss: false);

    private void StartAgain(double gps, long id, long lastLostId)
    {
        _lostIds.Add((_settled.Id + 1, lastLostId));
        _settled = (gps, id);
        _break = null;
    }

    private void CheckCount(long expected)
    {
        if (expected != LastId)
        {
            throw new InputException($"{origin} skips or repeats triggers after id {LastId}. Fit the run's folder instead.");
        }
    }

    private string LossWarning()
    {
        const int MostNamed = 5;
        string[] ranges = [.. _lostIds.Where(ids => ids.Last >= ids.First).Select(ids => $"{ids.First} to {ids.Last}")];
        string lost = ranges.Length == 0 ? "some of its marks" : $"triggers {string.Join(", ", ranges.Take(MostNamed))}";
        string more = ranges.Length > MostNamed ? " and more" : "";
        return $"{origin} no longer holds {lost}{more}. "
            + "The fit leaves out their live time too, so it is sound for the rest. The run's folder has them all.";
    }
}
