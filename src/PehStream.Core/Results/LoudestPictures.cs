namespace PehStream.Core.Results;

/// <summary>
/// Keeps the pictures of a run's best events, in bounded memory. False-alarm rates are known only at the end, but they follow
/// the rank among events with the same live detectors. So it keeps the highest ranks of each such combination.
/// </summary>
internal sealed class LoudestPictures
{
    /// <summary>A report shows no more events than this.</summary>
    public const int Most = 24;

    private readonly Dictionary<string, PriorityQueue<EventPicture, (double Rank, long Earliness)>> _keptByLiveIfos = [];

    public void Add(NetworkFindings findings)
    {
        foreach ((NetworkEvent found, EventPicture picture) in findings.PicturedEvents())
        {
            _keptByLiveIfos.TryAdd(found.LiveIfos, new());
            PriorityQueue<EventPicture, (double, long)> kept = _keptByLiveIfos[found.LiveIfos];
            kept.Enqueue(picture, (found.Rank, -found.Id));
            if (kept.Count > Most)
            {
                kept.Dequeue();
            }
        }
    }

    public Dictionary<long, EventPicture> ByEventId() => _keptByLiveIfos.Values
        .SelectMany(kept => kept.UnorderedItems)
        .ToDictionary(item => item.Element.EventId, item => item.Element);
}
