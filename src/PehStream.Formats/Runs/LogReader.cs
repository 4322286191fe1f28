using System.Buffers;
using MessagePack;
using PehStream.Core;
using PehStream.Formats.Storage;

namespace PehStream.Formats.Runs;

/// <summary>
/// Reads a run log from a cursor, also while it is being written. Only the last frame can be incomplete, because each is
/// flushed before the next is begun: a bad frame with anything after it is damage, and is never passed over.
/// </summary>
internal sealed class LogReader : IDisposable
{
    private const int ScanBytes = 1 << 16;

    private readonly ILogCodec _codec;
    private readonly bool _withInjections;
    private readonly OpenFile _file;
    private long _storedBytes;

    public LogReader(string path, ILogCodec codec, bool withInjections = false, long position = 0)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"The run log {path} is missing. Restore it from a copy.");
        }

        _codec = codec;
        _withInjections = withInjections;
        _file = new OpenFile(path, File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        Position = position;
    }

    /// <summary>The offset just past the last frame read.</summary>
    public long Position { get; private set; }

    /// <summary>The bytes after <see cref="Position"/>. Once <see cref="Next"/> gives null, they are a torn tail.</summary>
    public long BytesLeft => _file.Length - Position;

    /// <summary>The next entry, or null if no whole frame follows yet.</summary>
    public LogEntry? Next()
    {
        if (TryRead() is { } entry)
        {
            return entry;
        }

        if (!IsFollowedByMore())
        {
            return null;
        }

        // A writer may have finished the frame, and begun another, since the first look.
        return TryRead() ?? throw Damage("fails its checksum");
    }

    public IEnumerable<LogEntry> ReadToEnd()
    {
        while (Next() is { } entry)
        {
            yield return entry;
        }
    }

    /// <summary>For a reader that waits for more, which would never come to a file that was taken from under it.</summary>
    public void ThrowIfDisturbed()
    {
        string? disturbance = _file.Displacement() ?? (BytesLeft < 0 ? "was cut short" : null);
        if (disturbance is not null)
        {
            throw new IOException(
                $"{_file.Path} {disturbance} while this process was following it. Start again to read it anew.");
        }
    }

    /// <summary>
    /// Makes sure that the frames read so far are on the disk. The writer's own flush may not have returned yet.
    /// </summary>
    public void ConfirmStored()
    {
        if (Position > _storedBytes)
        {
            long length = _file.Length;
            Disk.FlushIfPossible(_file.Handle, _file.Path);
            ThrowIfDisturbed();
            _storedBytes = length;
        }
    }

    public void Dispose() => _file.Dispose();

    private FrameHeader? ReadHeader()
    {
        Span<byte> bytes = stackalloc byte[FrameHeader.Bytes];
        int count = _file.ReadAt(Position, bytes);
        return FrameHeader.Read(bytes[..count]);
    }

    private LogEntry? TryRead()
    {
        if (ReadHeader() is not { } header)
        {
            return null;
        }

        // Only a large frame is worth asking for the file's length before a buffer is rented.
        if (header.PayloadBytes > ScanBytes && header.PayloadBytes > BytesLeft)
        {
            return null;
        }

        // Rented for this frame only, so that a stalled reader holds no buffer.
        byte[] buffer = ArrayPool<byte>.Shared.Rent(header.PayloadBytes);
        try
        {
            int count = _file.ReadAt(Position + FrameHeader.Bytes, buffer.AsSpan(0, header.PayloadBytes));
            Memory<byte> payload = buffer.AsMemory(0, count);
            if (FrameHeader.For(payload.Span) != header)
            {
                return null;
            }

            LogEntry entry = _codec.Read(payload, _withInjections);
            Position += FrameHeader.Bytes + header.PayloadBytes;
            return entry;
        }
        catch (MessagePackSerializationException error)
        {
            throw Damage($"cannot be decoded ({error.Message})");
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private bool IsFollowedByMore()
    {
        if (ReadHeader() is { } header)
        {
            return BytesLeft > FrameHeader.Bytes + (long)header.PayloadBytes;
        }

        return BytesLeft > FrameHeader.Bytes && HasHeaderFrom(Position + 1);
    }

    private bool HasHeaderFrom(long offset)
    {
        // Chunks overlap by a header, so that none is missed at their edges.
        byte[] chunk = new byte[ScanBytes + FrameHeader.Bytes];
        while (true)
        {
            int count = _file.ReadAt(offset, chunk);
            if (count < FrameHeader.Bytes)
            {
                return false;
            }

            if (FrameHeader.IsAnywhereIn(chunk.AsSpan(0, count)))
            {
                return true;
            }

            offset += ScanBytes;
        }
    }

    private InputException Damage(string cause) => new(
        $"{_file.Path} is damaged at byte {Position}: the frame there {cause}. Nothing was changed.\n"
        + $"Restore it from a copy, or keep a copy, cut it with 'truncate -s {Position}' and use `Resume` to redo the rest.");
}
