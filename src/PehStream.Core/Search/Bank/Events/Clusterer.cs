using PehStream.Core.Search.Bank.Ranking;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>Makes events of one slide's coincidences, which it takes in the order of time.</summary>
internal sealed class Clusterer
{
    /// <summary>Of the events this close, the best stands.</summary>
    public const double SeparationSeconds = 0.75;

    /// <summary>Different templates put one merger this close to the best one's time.</summary>
    private const double SpreadSeconds = 0.1;

    private Cluster? _growing;
    private Cluster? _held;

    public bool IsEmpty => _growing is null && _held is null;

    public void Add(in TemplateCoincidence coincidence, List<Cluster> events)
    {
        CloseBefore(coincidence.Seconds, events);
        _growing = _growing?.With(coincidence) ?? new Cluster(coincidence, coincidence.Rank);
    }

    /// <summary>Gives out the events before a time. All coincidences must be in, up to 0.9 s after it.</summary>
    public void ReleaseBefore(double seconds, List<Cluster> events)
    {
        CloseBefore(seconds + SeparationSeconds + SpreadSeconds, events);
        if (_held?.Seconds < seconds)
        {
            Release(events);
        }
    }

    private void CloseBefore(double seconds, List<Cluster> events)
    {
        if (_growing is not { } closed || seconds - closed.Seconds <= SpreadSeconds)
        {
            return;
        }

        _growing = null;
        if (closed.Seconds - _held?.Seconds > SeparationSeconds)
        {
            Release(events);
        }

        if (closed.Rank >= RankRule.LeastRank && !(_held?.Rank >= closed.Rank))
        {
            _held = closed;
        }
    }

    private void Release(List<Cluster> events)
    {
        events.Add(_held!.Value);
        _held = null;
    }
}
