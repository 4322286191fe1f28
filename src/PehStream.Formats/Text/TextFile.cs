using System.Text;
using System.Text.Unicode;
using PehStream.Core;

namespace PehStream.Formats.Text;

/// <summary>
/// Reads a text file however it was saved: any byte-order mark, UTF-16, a legacy code page, any line end, or gzipped.
/// </summary>
internal static class TextFile
{
    public const string StandardInput = "-";

    public const int BytesPerMegabyte = 1_000_000;

    private const int ChunkBytes = 1 << 16;
    private const int WesternCodePage = 1252;
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    public static ReadOnlySpan<byte> GzipMagic => [0x1F, 0x8B];

    /// <summary>A spreadsheet's own format is a zip archive, and so is NumPy's .npz.</summary>
    public static ReadOnlySpan<byte> ZipMagic => "PK\u0003\u0004"u8;

    /// <summary>The name of a path in messages.</summary>
    public static string Describe(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>The text, with "\n" for every line end.</summary>
    public static string Read(string path, int maxMegabytes) => Decode(ReadBytes(path, maxMegabytes), Describe(path));

    public static string Read(Stream stream, string name, int maxMegabytes) => Decode(Unpack(stream, name, maxMegabytes), name);

    /// <summary>All that a file or standard input holds, unpacked if it is gzipped.</summary>
    public static ArraySegment<byte> ReadBytes(string path, int maxMegabytes)
    {
        using Stream stream = path == StandardInput ? Console.OpenStandardInput() : Open(path);
        return Unpack(stream, Describe(path), maxMegabytes);
    }

    public static string Decode(ArraySegment<byte> bytes, string name, Action<string>? notify = null)
    {
        string? text = DecodeUnicode(bytes);
        if (text is null)
        {
            // Legacy code pages agree on digits and separators, so a wrong guess can change a name but never a number.
            text = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!.GetString(bytes);
            notify?.Invoke($"{name} is not Unicode, so it is read as Windows-1252. If names look wrong, save it as UTF-8.");
        }

        text = text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile, '\0');
        if (text.Contains('\0', StringComparison.Ordinal) || bytes.AsSpan().StartsWith(ZipMagic))
        {
            throw new InputException($"{name} is not a text file. If it is a spreadsheet, save it as CSV.");
        }

        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }

    /// <summary>Opens a user's file, turning the usual failures into a message.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read '{path}': {WhyUnreadable(path, error)}", error);
        }
    }

    /// <summary>By the first four bytes. UTF-16 and UTF-32 without a byte-order mark show by their zero bytes.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };

    public static InputException TooLarge(string name, int maxMegabytes) =>
        new($"{name} is larger than the limit of {maxMegabytes} MB for this kind of file. Check the path, or cut it down.");

    private static string WhyUnreadable(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return "it is a folder, not a file.";
        }

        bool isMissing = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException;
        return isMissing ? "there is no such file. Check the path." : error.Message;
    }

    private static ArraySegment<byte> Unpack(Stream stream, string name, int maxMegabytes)
    {
        ArraySegment<byte> bytes = ReadLimited(stream, name, maxMegabytes);
        if (!bytes.AsSpan().StartsWith(GzipMagic))
        {
            return bytes;
        }

        using var unzipped = new CheckedGzipStream(new MemoryStream(bytes.Array!, 0, bytes.Count));
        return ReadLimited(unzipped, name, maxMegabytes);
    }

    private static ArraySegment<byte> ReadLimited(Stream stream, string name, int maxMegabytes)
    {
        long limitBytes = (long)maxMegabytes * BytesPerMegabyte;
        if (stream.CanSeek && stream.Length > limitBytes)
        {
            throw TooLarge(name, maxMegabytes);
        }

        var copy = new MemoryStream();
        byte[] chunk = new byte[ChunkBytes];
        while (copy.Length <= limitBytes)
        {
            int count = ReadChunk(stream, chunk, name);
            if (count == 0)
            {
                return new ArraySegment<byte>(copy.GetBuffer(), 0, (int)copy.Length);
            }

            copy.Write(chunk, 0, count);
        }

        throw TooLarge(name, maxMegabytes);
    }

    private static int ReadChunk(Stream stream, Span<byte> chunk, string name)
    {
        try
        {
            return stream.Read(chunk);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{name} is a damaged gzip file, or is cut short. Fetch it again.", error);
        }
    }

    /// <summary>Null if the bytes are not Unicode.</summary>
    private static string? DecodeUnicode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = EncodingOf(bytes);
        return encoding is UTF8Encoding && !Utf8.IsValid(bytes) ? null : encoding.GetString(bytes);
    }
}
