using System.Runtime.CompilerServices;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// A file's bytes for a library that trusts what it reads. Links that form a ring would make it loop for ever or overflow the
/// stack, and either way it keeps on reading, so this ends both with an exception.
/// </summary>
internal sealed class GuardedBytes(ArraySegment<byte> bytes)
    : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
{
    /// <summary>A sound file is read a few times over at most. A small one has metadata that are read again and again.</summary>
    private long _bytesLeft = 4_000_000 + (16L * bytes.Count);

    public override int Read(byte[] buffer, int offset, int count) => Counted(base.Read(buffer, offset, count));

    public override int ReadByte()
    {
        Counted(1);
        return base.ReadByte();
    }

    private int Counted(int count)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _bytesLeft -= Math.Max(count, 1);
        return _bytesLeft >= 0 ? count : throw new InvalidDataException("Its parts refer to each other in a ring.");
    }
}
