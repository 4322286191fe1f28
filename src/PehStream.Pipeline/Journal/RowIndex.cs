using PehStream.Core.Results;
using PehStream.Pipeline.Feeds;

namespace PehStream.Pipeline.Journal;

/// <summary>
/// Where in a log to start reading for a trigger or an event, so that a client which reconnects need not read months of
/// frames. It is thinned as the log grows, which bounds its memory.
/// </summary>
internal sealed class RowIndex
{
    private const int MaxEntries = 1024;

    private readonly Lock _gate = new();
    private List<(long Offset, long Triggers, long Events)> _entries = [(0, 0, 0)];
    private long _spacingBytes = 1 << 14;

    /// <summary>Notes the state of the run at an offset.</summary>
    public void Add(long offset, Checkpoint checkpoint)
    {
        // The marks that a pending candidate holds back follow its trigger, so their frames must be read with it.
        long triggers = checkpoint.Triggers + (checkpoint.Pending is null ? 0 : 1);
        lock (_gate)
        {
            if (offset - _entries[^1].Offset >= _spacingBytes)
            {
                _entries.Add((offset, triggers, checkpoint.Events));
            }

            if (_entries.Count == MaxEntries)
            {
                _entries = [.. _entries.Where((_, index) => int.IsEvenInteger(index))];
                _spacingBytes *= 2;
            }
        }
    }

    /// <summary>One entry further back than needed, so that the reader always meets a checkpoint.</summary>
    public long OffsetBefore(long id, IdKind kind)
    {
        lock (_gate)
        {
            int last = _entries.FindLastIndex(entry => (kind == IdKind.Event ? entry.Events : entry.Triggers) < id);
            return _entries[Math.Max(0, last - 1)].Offset;
        }
    }
}
