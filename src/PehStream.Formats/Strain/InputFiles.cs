using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Frames.Gwf;
using PehStream.Formats.Strain.Plain;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

internal enum InputFormat
{
    Float32,
    Gwf,
    Hdf5,
    NumPy,
    Text,
}

/// <summary>Tells the kinds of input apart by their first bytes, since names say little.</summary>
internal static class InputFiles
{
    private const int HeadBytes = 4096;

    /// <summary>The byte after gzip's magic number. With it, samples are less likely to pass for gzip.</summary>
    private const byte GzipDeflateMethod = 8;

    private const byte PickleStart = 0x80;

    public static ReadOnlySpan<byte> Hdf5Magic => [0x89, (byte)'H', (byte)'D', (byte)'F'];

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

        // Any bytes pass for raw samples, so a frame or an array with a damaged start is known only by its name.
        string[] raw = [.. files.Where(file => !IsNamedAsStrain(file) && FormatOf(file) == InputFormat.Float32)];
        if (raw.Length > 0 && raw.Length < files.Count)
        {
            throw new InputException(
                $"`InputFiles` mixes strain files with raw float32 files or empty ones, such as {raw[0]}. Give one kind.");
        }

        return raw.Length > 0 ? InputKind.Samples : InputKind.Strain;
    }

    public static bool IsNamedAsStrain(string path) => StrainFolder.HasEnding(path) || HasEnding(path, ".npy");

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

        if (head.StartsWith(NumPyLayout.Magic))
        {
            return InputFormat.NumPy;
        }

        if (head.StartsWith(TextFile.ZipMagic))
        {
            throw new InputException(
                $"{name} is a zip archive, such as a .npz or a spreadsheet. Save the strain with numpy.save, or as CSV.");
        }

        if (head.StartsWith(PickleStart) && (HasEnding(name, ".pkl") || HasEnding(name, ".pickle")))
        {
            throw new InputException($"{name} holds pickled Python objects. Save the strain as a plain array, with numpy.save.");
        }

        if (head.StartsWith(Hdf5Magic))
        {
            return InputFormat.Hdf5;
        }

        return IsGzip(head) || TextSigns.AreIn(head) ? InputFormat.Text : InputFormat.Float32;
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) =>
        head.StartsWith(TextFile.GzipMagic) && head[TextFile.GzipMagic.Length..].StartsWith(GzipDeflateMethod);

    private static bool HasEnding(string path, string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
