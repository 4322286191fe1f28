using PehStream.Core;

namespace PehStream.Formats.Text;

/// <summary>Reads the lines of a file too large to hold, without a string for each and with a limit on their length.</summary>
internal sealed class LineReader(Stream stream, string name) : IDisposable
{
    private const int BufferChars = 1 << 16;

    private readonly StreamReader _reader = new(stream, bufferSize: BufferChars);
    private readonly char[] _buffer = new char[BufferChars];
    private int _start, _end;
    private bool _followsReturn;

    /// <summary>The number of the line last read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            ReadOnlySpan<char> rest = _buffer.AsSpan(_start.._end);
            int length = rest.IndexOfAny('\r', '\n');
            if (length < 0 && Refill())
            {
                continue;
            }

            line = length < 0 ? _buffer.AsSpan(_start.._end) : rest[..length];
            bool endsReturnPair = _followsReturn && length == 0 && rest[0] == '\n';
            _followsReturn = length >= 0 && rest[length] == '\r';
            _start = Math.Min(_end, _start + line.Length + 1);
            if (!endsReturnPair)
            {
                Number++;
                return length >= 0 || !line.IsEmpty;
            }
        }
    }

    public void Dispose() => _reader.Dispose();

    private bool Refill()
    {
        if (_end - _start == BufferChars)
        {
            throw new InputException(
                $"{name}, line {Number + 1} is longer than {BufferChars} characters. It should hold one value.");
        }

        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        try
        {
            int count = _reader.Read(_buffer.AsSpan(_end));
            _end += count;
            return count > 0;
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{name} is a damaged gzip file. Fetch it again.", error);
        }
    }
}
