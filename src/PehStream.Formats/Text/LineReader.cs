using System.Text;
using PehStream.Core;

namespace PehStream.Formats.Text;

/// <summary>Reads the lines of a file too large to hold, without a string for each and with a limit on their length.</summary>
internal sealed class LineReader(Stream stream, Encoding encoding, string name) : IDisposable
{
    private const int BufferChars = 1 << 16;

    private readonly StreamReader _reader = new(stream, encoding, bufferSize: BufferChars);
    private readonly char[] _buffer = new char[BufferChars];
    private int _start;
    private int _end;
    private bool _followsReturn;

    /// <summary>The number of the line last read, from 1.</summary>
    public long Number { get; private set; }

    private Span<char> Unread => _buffer.AsSpan(_start.._end);

    /// <summary>Opens a file in any form of Unicode, gzipped or not.</summary>
    public static LineReader Open(string path)
    {
        byte[] head = new byte[sizeof(uint)];
        try
        {
            using Stream start = OpenUnpacked(path);
            start.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException error)
        {
            throw DamagedGzip(path, error);
        }

        return new LineReader(OpenUnpacked(path), TextFile.EncodingOf(head), path);
    }

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            ReadOnlySpan<char> unread = Unread;
            int length = unread.IndexOfAny('\r', '\n');
            if (length < 0)
            {
                if (Refill())
                {
                    continue;
                }

                line = TakeLastLine();
                return !line.IsEmpty;
            }

            bool endsReturnPair = _followsReturn && length == 0 && unread[0] == '\n';
            _followsReturn = unread[length] == '\r';
            _start += length + 1;
            if (!endsReturnPair)
            {
                line = unread[..length];
                Number++;
                return true;
            }
        }
    }

    public void Dispose() => _reader.Dispose();

    private static Stream OpenUnpacked(string path)
    {
        FileStream file = TextFile.Open(path);
        bool isZipped = file.ReadByte() == TextFile.GzipMagic[0];
        file.Position = 0;
        return isZipped ? new CheckedGzipStream(file) : file;
    }

    private static InputException DamagedGzip(string name, Exception error) =>
        new($"{name} is a damaged gzip file, or is cut short. Fetch it again.", error);

    /// <summary>Whatever follows the last line end of the file.</summary>
    private ReadOnlySpan<char> TakeLastLine()
    {
        ReadOnlySpan<char> line = Unread;
        _start = _end;
        _followsReturn = false;
        Number++;
        return line;
    }

    private bool Refill()
    {
        if (Unread.Length == BufferChars)
        {
            throw new InputException(
                $"{name}, line {Number + 1} is longer than {BufferChars} characters. Put each sample on a line of its own.");
        }

        Unread.CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        try
        {
            int count = _reader.Read(_buffer.AsSpan(_end));
            _end += count;
            return count > 0;
        }
        catch (InvalidDataException error)
        {
            throw DamagedGzip(name, error);
        }
    }
}
