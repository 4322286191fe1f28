using PehStream.Core.Batches;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>The injections of the last batches, to which an event that is decided later can be put down.</summary>
internal sealed class RecentInjections
{
    private readonly List<(ListedInjection Listed, long Number)> _recent = [];
    private long _count;

    /// <summary>An injection's id less its number here. A resumed run learns it only when it has caught up.</summary>
    private long _idOffset;

    /// <param name="batch">The next one.</param>
    /// <param name="earlierInjections">How many of the whole run come before it, if that is known.</param>
    public void Add(Batch batch, long? earlierInjections)
    {
        _idOffset = earlierInjections - _count ?? _idOffset;
        foreach (ListedInjection listed in batch.Listed.Where(each => batch.Range.Contains(each.Sample)))
        {
            _recent.Add((listed, ++_count));
        }
    }

    public void ForgetBefore(long sample) => _recent.RemoveAll(each => each.Listed.Sample < sample);

    /// <summary>The loudest that two or more arrivals are near. A glitch is in one detector only, so that is a merger.</summary>
    public long? SharedBy(IReadOnlyList<Arrival> arrivals)
    {
        bool IsNear(Arrival injected, double reachSeconds) =>
            arrivals.Any(found => found.Ifo == injected.Ifo && Math.Abs(found.TimeGps - injected.TimeGps) <= reachSeconds);

        return _recent
            .Where(each => each.Listed.Row.Arrivals.Count(injected => IsNear(injected, each.Listed.ReachSeconds)) > 1)
            .OrderByDescending(each => each.Listed.Row.OptimalSnr)
            .Select(each => (long?)(each.Number + _idOffset))
            .FirstOrDefault();
    }
}
