using System.IO.Compression;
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

    public static ReadOnlySpan<byte> GzipMagic => [0x1F, 0x8B];

    /// <summary>The name of a path in messages.</summary>
    public static string Describe(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>The text, with "\n" for every line end.</summary>
    public static string Read(string path, int maxMegabytes, Action<string>? notify = null)
    {
        using Stream stream = path == StandardInput ? Console.OpenStandardInput() : Open(path);
        return Read(stream, Describe(path), maxMegabytes, notify);
    }

    public static string Read(Stream stream, string name, int maxMegabytes, Action<string>? notify = null)
    {
        ArraySegment<byte> bytes = ReadLimited(stream, name, maxMegabytes);
        if (bytes.AsSpan().StartsWith(GzipMagic))
        {
            using var unzipped = new GZipStream(new MemoryStream(bytes.Array!, 0, bytes.Count), CompressionMode.Decompress);
            bytes = ReadLimited(unzipped, name, maxMegabytes);
        }

        string? text = DecodeUnicode(bytes);
        if (text is null)
        {
            // Legacy code pages agree on digits and separators, so a wrong guess can change a name but never a number.
            text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
            notify?.Invoke($"{name} is not Unicode, so it is read as Windows-1252. If names look wrong, save it as UTF-8.");
        }

        text = text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return text.Contains('\0', StringComparison.Ordinal) || bytes.AsSpan().StartsWith("PK\u0003\u0004"u8)
            ? throw new InputException($"{name} is not a text file. If it is a spreadsheet, save it as CSV.")
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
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
            string cause =
                Directory.Exists(path) ? "it is a folder, not a file."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                    ? "there is no such file. Check the path."
                : error.Message;
            throw new InputException($"Cannot read '{path}': {cause}", error);
        }
    }

    public static InputException TooLarge(string name, int maxMegabytes) =>
        new($"{name} is larger than the limit of {maxMegabytes} MB for this kind of file. Check the path, or cut it down.");

    private static ArraySegment<byte> ReadLimited(Stream stream, string name, int maxMegabytes)
    {
        long limit = maxMegabytes * 1_000_000L;
        var copy = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        bool isTooLarge = stream.CanSeek && stream.Length > limit;
        try
        {
            while (!isTooLarge && stream.Read(chunk) is > 0 and int count)
            {
                copy.Write(chunk, 0, count);
                isTooLarge = copy.Length > limit;
            }
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{name} is a damaged gzip file. Fetch it again.", error);
        }

        return isTooLarge ? throw TooLarge(name, maxMegabytes) : new ArraySegment<byte>(copy.GetBuffer(), 0, (int)copy.Length);
    }

    private static string? DecodeUnicode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : null,
    };
}
