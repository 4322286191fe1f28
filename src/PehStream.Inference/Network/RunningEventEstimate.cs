using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Inference.Network;

/// <summary>
/// The mixture estimate of a network's run so far, and at earlier live times, in memory that grows only with the logarithm
/// of its length.
/// </summary>
internal sealed class RunningEventEstimate(Settings settings, Lazy<NetworkResponse> pulses, EventTally tally)
{
    /// <summary>The history has a point each time the live time has grown by this factor.</summary>
    private const double Growth = 1.15;

    private readonly List<Snapshot> _history = [];
    private readonly Lock _gate = new();
    private double _liveSeconds;

    /// <summary>Says how far the tally has come. The fits are made when someone asks.</summary>
    public void Advance(Checkpoint totals)
    {
        lock (_gate)
        {
            _liveSeconds = totals.LiveSeconds;
            double lastPointSeconds = _history.Count > 0 ? _history[^1].LiveSeconds : 0;
            if (_liveSeconds > Growth * lastPointSeconds && !EventFitter.HasTooFew(totals.Events, _liveSeconds))
            {
                _history.Add(TakeSnapshot());
            }
        }
    }

    /// <summary>Oldest first, and empty while there are too few events.</summary>
    public List<RunningEstimate.Point> History()
    {
        List<Snapshot> snapshots;
        lock (_gate)
        {
            snapshots = [.. _history];
            if (_history.Count > 0 && _liveSeconds > _history[^1].LiveSeconds)
            {
                snapshots.Add(TakeSnapshot());
            }
        }

        return [.. snapshots.Select(snapshot => snapshot.Fit.Value).OfType<RunningEstimate.Point>()];
    }

    private Snapshot TakeSnapshot()
    {
        EventCounts counts = tally.Snapshot();
        double liveSeconds = _liveSeconds;
        return new Snapshot(liveSeconds, new Lazy<RunningEstimate.Point?>(() => Fit(counts, liveSeconds)));
    }

    /// <summary>Null if the network could hear no merger, or too few injections tell how many.</summary>
    private RunningEstimate.Point? Fit(EventCounts counts, double liveSeconds)
    {
        IEventResponse response = counts.ResponseOf(settings, pulses);
        EventModel model = counts.ModelOf(response, tally.Evolution);
        if (!model.GivesRate)
        {
            return null;
        }

        Interval r0 = model.Fit(counts.Cells).Interval;
        return new RunningEstimate.Point(liveSeconds, r0, response.Check(model, tally.Evolution, counts.Cells, r0).Warnings);
    }

    private sealed record Snapshot(double LiveSeconds, Lazy<RunningEstimate.Point?> Fit);
}
