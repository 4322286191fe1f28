using System.Runtime.CompilerServices;
using System.Threading.Channels;
using PehStream.Core.Results;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline.Journal;

/// <summary>
/// The part of the run log that is on the disk, for feeds in the writer's process. Each reads the file from its own
/// cursor and is only woken from here, so none can hold the detector back, miss a trigger or pile up a buffer.
/// </summary>
internal sealed class CommittedLog(string path, ILogCodec codec)
{
    private const int MaxLandmarks = 1024;

    private readonly Lock _gate = new();
    private readonly List<Channel<bool>> _wakeUps = [];

    // A thinning index from trigger ids to offsets, so that a reconnecting client need not read months of frames.
    private readonly List<(long Offset, long Triggers)> _landmarks = [(0, 0)];
    private long _landmarkSpacingBytes = 1 << 14;

    private long _length;
    private bool _isClosed;

    /// <summary>The log's size on the disk. It is 0 until the writer has taken the log on.</summary>
    public long LengthBytes => Extent().Length;

    /// <summary>Notes the state of the run at an offset.</summary>
    public void Remember(long offset, Checkpoint checkpoint)
    {
        // The marks that a pending candidate holds back follow its trigger, so their frames must be read with it.
        long triggers = checkpoint.Triggers + (checkpoint.Pending is null ? 0 : 1);
        lock (_gate)
        {
            if (offset - _landmarks[^1].Offset >= _landmarkSpacingBytes)
            {
                _landmarks.Add((offset, triggers));
            }

            if (_landmarks.Count == MaxLandmarks)
            {
                int index = 0;
                _landmarks.RemoveAll(_ => index++ % 2 == 1);
                _landmarkSpacingBytes *= 2;
            }
        }
    }

    public void Advance(long length, Checkpoint checkpoint)
    {
        Remember(length, checkpoint);
        lock (_gate)
        {
            _length = length;
            _wakeUps.ForEach(wakeUp => wakeUp.Writer.TryWrite(true));
        }
    }

    /// <summary>Says that nothing more will be written, whether or not the run ended well.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            _wakeUps.ForEach(wakeUp => wakeUp.Writer.TryWrite(true));
        }
    }

    /// <summary>
    /// The entries from some point before a trigger until the log closes. Only an ending that closes it is included.
    /// </summary>
    public IAsyncEnumerable<LogEntry> FollowAsync(long fromTriggerId, CancellationToken cancellation) =>
        FollowAsync(fromTriggerId, Timeout.InfiniteTimeSpan, cancellation).OfType<LogEntry>();

    /// <summary>The same, with a null whenever nothing has come for a while.</summary>
    public async IAsyncEnumerable<LogEntry?> FollowAsync(
        long fromTriggerId, TimeSpan longestSilence, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var wakeUp = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
        LogReader? reader = null;
        Task? wakingUp = null;
        Update(() => _wakeUps.Add(wakeUp));
        try
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                (long length, bool isClosed) = Extent();
                if ((reader?.Position ?? 0) < length)
                {
                    reader ??= new LogReader(path, codec, position: LandmarkBefore(fromTriggerId));
                    if (ReadCommitted(reader, length) is { } entry)
                    {
                        yield return entry;
                    }
                }
                else if (isClosed)
                {
                    yield break;
                }
                else
                {
                    wakingUp ??= wakeUp.Reader.ReadAsync(CancellationToken.None).AsTask();
                    await wakingUp.WaitAsync(longestSilence, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    if (wakingUp.IsCompleted)
                    {
                        wakingUp = null;
                    }
                    else
                    {
                        yield return null;
                    }
                }
            }
        }
        finally
        {
            Update(() => _wakeUps.Remove(wakeUp));
            reader?.Dispose();
        }
    }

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

    private void Update(Action change)
    {
        lock (_gate)
        {
            change();
        }
    }

    private (long Length, bool IsClosed) Extent()
    {
        lock (_gate)
        {
            return (_length, _isClosed);
        }
    }

    /// <summary>One landmark further back than needed, so that the reader always meets a checkpoint.</summary>
    private long LandmarkBefore(long triggerId)
    {
        lock (_gate)
        {
            return _landmarks[Math.Max(0, _landmarks.FindLastIndex(landmark => landmark.Triggers < triggerId) - 1)].Offset;
        }
    }
}
