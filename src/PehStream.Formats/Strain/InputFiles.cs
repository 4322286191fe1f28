using System.Text;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

internal enum InputFormat
{
    Float32,
    Hdf5,
    Text,
}

/// <summary>Tells the kinds of input apart by their first bytes, since names say little.</summary>
internal static class InputFiles
{
    private const int HeadBytes = 64;

    public static ReadOnlySpan<byte> Hdf5Magic => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    public static InputKind KindOf(IReadOnlyList<string> files)
    {
        if (files.Count > 1 && files.Contains(TextFile.StandardInput))
        {
            throw new InputException("`InputFiles` takes either files or '-', not both.");
        }

        return files.Select(file => FormatOf(file) != InputFormat.Float32).Distinct().ToArray() switch
        {
            [] => InputKind.Simulation,
            [false] => InputKind.Samples,
            [true] => InputKind.Strain,
            _ => throw new InputException("`InputFiles` mixes strain files with raw float32 files. Give one kind."),
        };
    }

    /// <summary>Whether a path is standard input, a named pipe or a device, none of which can be looked at twice.</summary>
    public static bool IsPipe(string path) =>
        path == TextFile.StandardInput
        || (
            File.Exists(path)
            && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
                is not FileInfo { Exists: true, Length: > 0 });

    public static InputFormat FormatOf(string path)
    {
        if (IsPipe(path))
        {
            return InputFormat.Float32;
        }

        using FileStream file = TextFile.Open(path);
        Span<byte> head = stackalloc byte[HeadBytes];
        return FormatOf(head[..file.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)], path);
    }

    public static InputFormat FormatOf(ReadOnlySpan<byte> head, string name)
    {
        head = head[..Math.Min(head.Length, HeadBytes)];
        if (head.StartsWith("IGWD\0"u8))
        {
            throw new InputException(
                $"{name} is a GWF frame file, which PehStream cannot read. Convert it to HDF5 with GWpy:\n"
                + "python -c \"from gwpy.timeseries import TimeSeries as T; T.read('FILE.gwf', 'CHANNEL').write('FILE.hdf5')\"");
        }

        if (head.StartsWith((ReadOnlySpan<byte>)[0x93, .. "NUMPY"u8]))
        {
            throw new InputException($"{name} is a NumPy file. Write the bare samples with array.astype('<f4').tofile(path).");
        }

        return head.StartsWith(Hdf5Magic) ? InputFormat.Hdf5
            : head.StartsWith((ReadOnlySpan<byte>)[.. TextFile.GzipMagic, 8]) || IsText(head) ? InputFormat.Text
            : InputFormat.Float32;
    }

    /// <summary>Constant samples can pass for a few repeated letters, but samples never spell a varied line.</summary>
    private static bool IsText(ReadOnlySpan<byte> head)
    {
        string text = head is [0xFF, 0xFE, ..] ? Encoding.Unicode.GetString(head[2..])
            : head is [0xFE, 0xFF, ..] ? Encoding.BigEndianUnicode.GetString(head[2..])
            : Encoding.UTF8.GetString(head is [0xEF, 0xBB, 0xBF, ..] ? head[3..] : head);

        // A comment may hold a few letters from a legacy code page.
        int odd = text.Count(letter => letter == '\uFFFD' || (char.IsControl(letter) && letter is not ('\t' or '\r' or '\n')));
        return text.Length >= 16 && text.Distinct().Count() > sizeof(float) && odd <= (text[0] == '#' ? 6 : 0);
    }
}
