using System.Runtime.CompilerServices;
using PehStream.Core.Results;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Feeds;

namespace PehStream.Pipeline.Journal;

/// <summary>
/// The part of the run log that is on the disk, for feeds in the writer's process. Each reads the file from its own
/// cursor and is only woken from here, so none can hold the detector back, miss a trigger or pile up a buffer.
/// </summary>
internal sealed class CommittedLog(string path, ILogCodec codec)
{
    private readonly Lock _gate = new();

    /// <summary>It ends, and is replaced, whenever the log grows or closes.</summary>
    private TaskCompletionSource _change = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _length;
    private bool _isClosed;

    public RowIndex Index { get; } = new();

    /// <summary>The log's size on the disk. It is 0 until the writer has taken the log on.</summary>
    public long LengthBytes => Extent().Length;

    public void Advance(long length, Checkpoint checkpoint)
    {
        Index.Add(length, checkpoint);
        lock (_gate)
        {
            _length = length;
            WakeReaders();
        }
    }

    /// <summary>Says that nothing more will be written, whether or not the run ended well.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            WakeReaders();
        }
    }

    /// <summary>
    /// The entries from some point before a row until the log closes. Only an ending that closes it is included.
    /// </summary>
    public IAsyncEnumerable<LogEntry> FollowAsync(long fromId, IdKind kind, CancellationToken cancellation) =>
        FollowAsync(fromId, kind, Timeout.InfiniteTimeSpan, cancellation).OfType<LogEntry>();

    /// <summary>The same, with a null whenever nothing has come for a while.</summary>
    public async IAsyncEnumerable<LogEntry?> FollowAsync(
        long fromId, IdKind kind, TimeSpan longestSilence, [EnumeratorCancellation] CancellationToken cancellation)
    {
        LogReader? reader = null;
        try
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                (long length, bool isClosed, Task change) = Extent();
                if ((reader?.Position ?? 0) < length)
                {
                    reader ??= new LogReader(path, codec, position: Index.OffsetBefore(fromId, kind));
                    if (ReadCommitted(reader, length) is { } entry)
                    {
                        yield return entry;
                    }
                }
                else if (isClosed)
                {
                    yield break;
                }
                else if (!await change.EndsWithinAsync(longestSilence, cancellation))
                {
                    yield return null;
                }
            }
        }
        finally
        {
            reader?.Dispose();
        }
    }

    /// <summary>Null for an ending that a resume has followed, and when the index is already ahead of this length.</summary>
    private LogEntry? ReadCommitted(LogReader reader, long length)
    {
        if (reader.Position >= length)
        {
            return null;
        }

        LogEntry entry = reader.Next()
            ?? throw new IOException($"{path} was cut short at byte {reader.Position} by another program.");
        return entry is LogEntry.Ended && reader.Position < length ? null : entry;
    }

    private (long Length, bool IsClosed, Task Change) Extent()
    {
        lock (_gate)
        {
            return (_length, _isClosed, _change.Task);
        }
    }

    private void WakeReaders()
    {
        _change.SetResult();
        _change = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
