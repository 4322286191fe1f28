using System.Text;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Frames.Gwf;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

internal enum InputFormat
{
    Float32,
    Gwf,
    Hdf5,
    Text,
}

/// <summary>Tells the kinds of input apart by their first bytes, since names say little.</summary>
internal static class InputFiles
{
    private const int HeadBytes = 64;
    private const int MinTextChars = 16;

    /// <summary>A comment may hold a few letters from a legacy code page.</summary>
    private const int MaxOddCharsInComment = 6;

    /// <summary>The byte after gzip's magic number. With it, samples are less likely to pass for gzip.</summary>
    private const byte GzipDeflateMethod = 8;

    public static ReadOnlySpan<byte> Hdf5Magic => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    private static ReadOnlySpan<byte> NumPyMagic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static InputKind KindOf(IReadOnlyList<string> files)
    {
        if (files.Count > 1 && files.Contains(TextFile.StandardInput))
        {
            throw new InputException("`InputFiles` takes either files or '-', not both.");
        }

        if (files.Count == 0)
        {
            return InputKind.Simulation;
        }

        // Any bytes pass for raw samples, so a frame with a damaged start is known only by its name.
        string[] raw = [.. files.Where(file => !StrainFolder.HasEnding(file) && FormatOf(file) == InputFormat.Float32)];
        if (raw.Length > 0 && raw.Length < files.Count)
        {
            throw new InputException(
                $"`InputFiles` mixes strain files with raw float32 files or empty ones, such as {raw[0]}. Give one kind.");
        }

        return raw.Length > 0 ? InputKind.Samples : InputKind.Strain;
    }

    /// <summary>Whether a path is standard input, a named pipe or a device, none of which can be looked at twice.</summary>
    public static bool IsPipe(string path)
    {
        if (path == TextFile.StandardInput)
        {
            return true;
        }

        if (!File.Exists(path))
        {
            return false;
        }

        try
        {
            // Pipes and devices have no length.
            FileSystemInfo target = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
            return target is not FileInfo { Exists: true, Length: > 0 };
        }
        catch (IOException)
        {
            // It has just been deleted, or its links form a loop. Opening it gives the message.
            return false;
        }
    }

    public static InputFormat FormatOf(string path)
    {
        if (IsPipe(path))
        {
            return InputFormat.Float32;
        }

        using FileStream file = TextFile.Open(path);
        Span<byte> head = stackalloc byte[HeadBytes];
        int readBytes = file.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false);
        return FormatOf(head[..readBytes], path);
    }

    public static InputFormat FormatOf(ReadOnlySpan<byte> head, string name)
    {
        head = head[..Math.Min(head.Length, HeadBytes)];
        if (head.StartsWith(GwfHeader.Magic))
        {
            return InputFormat.Gwf;
        }

        if (head.StartsWith(NumPyMagic))
        {
            throw new InputException($"{name} is a NumPy file. Write the bare samples with array.astype('<f4').tofile(path).");
        }

        if (head.StartsWith(Hdf5Magic))
        {
            return InputFormat.Hdf5;
        }

        return IsGzip(head) || IsText(head) ? InputFormat.Text : InputFormat.Float32;
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) =>
        head.StartsWith(TextFile.GzipMagic) && head[TextFile.GzipMagic.Length..].StartsWith(GzipDeflateMethod);

    /// <summary>Constant samples can pass for a few repeated letters, but samples never spell a varied line.</summary>
    private static bool IsText(ReadOnlySpan<byte> head)
    {
        string text = Decode(head);
        bool isVariedLine = text.Length >= MinTextChars && text.Distinct().Count() > sizeof(float);
        int allowedOddChars = text.StartsWith('#') ? MaxOddCharsInComment : 0;
        return isVariedLine && text.Count(IsOdd) <= allowedOddChars;
    }

    /// <summary>By the byte-order mark, and as UTF-8 without one.</summary>
    private static string Decode(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(head[2..]),
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(head[2..]),
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8.GetString(head[3..]),
        _ => Encoding.UTF8.GetString(head),
    };

    /// <summary>What could not be decoded, or a control character that text does not use.</summary>
    private static bool IsOdd(char letter) =>
        letter == '\uFFFD' || (char.IsControl(letter) && letter is not ('\t' or '\r' or '\n'));
}
