using System.Buffers.Binary;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>The bytes of a frame file, by position, through a window of a fixed size.</summary>
internal sealed class GwfInput : IDisposable
{
    /// <summary>It holds the longest string that the format can express.</summary>
    public const int WindowBytes = 1 << 16;

    private readonly FileStream _file;
    private readonly byte[] _window = GC.AllocateUninitializedArray<byte>(WindowBytes);
    private long _windowStart;
    private int _windowLength;

    public GwfInput(string path)
    {
        Path = path;
        _file = TextFile.Open(path);
        Length = _file.Length;
    }

    public string Path { get; }

    public long Length { get; }

    public bool IsBigEndian { get; set; }

    /// <summary>At most a window of bytes, which hold until the next read.</summary>
    public ReadOnlySpan<byte> Bytes(long position, int count)
    {
        if (position < _windowStart || position + count > _windowStart + _windowLength)
        {
            MoveWindow(position, count);
        }

        return _window.AsSpan((int)(position - _windowStart), count);
    }

    /// <summary>An integer of 1, 2, 4 or 8 bytes. One of 2^63 or more comes out negative.</summary>
    public long Unsigned(long position, int count)
    {
        ReadOnlySpan<byte> bytes = Bytes(position, count);
        return count switch
        {
            1 => bytes[0],
            2 => IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => IsBigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes),
        };
    }

    public Cksum Sum(long start, long end)
    {
        Cksum sum = default;
        for (long position = start; position < end; position += WindowBytes)
        {
            sum = sum.Append(Bytes(position, (int)Math.Min(WindowBytes, end - position)));
        }

        return sum;
    }

    public InputException Damaged(long position, string problem, Exception? cause = null) =>
        new($"{Path} is damaged at byte {position}: {problem}. Fetch it again.", cause);

    public InputException CutShort(long endPosition, string missing) =>
        new($"{Path} is cut short at byte {endPosition}: {missing}. Fetch it again, or wait until it is complete.");

    public InputException Unsupported(long position, string what) =>
        new($"{Path} has {what} at byte {position}, which PehStream cannot read. Save the channel as HDF5 with GWpy.");

    public void Dispose() => _file.Dispose();

    private void MoveWindow(long position, int leastBytes)
    {
        _windowStart = position;
        _windowLength = 0;
        try
        {
            _file.Position = position;
            _windowLength = _file.ReadAtLeast(_window, leastBytes, throwOnEndOfStream: false);
        }
        catch (IOException error)
        {
            throw new InputException($"{Path} cannot be read at byte {position} ({error.Message}). Check its disk.", error);
        }

        if (_windowLength < leastBytes)
        {
            throw CutShort(_file.Length, $"it should reach byte {position + leastBytes}");
        }
    }
}
