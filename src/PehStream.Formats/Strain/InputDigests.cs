using System.IO.Hashing;
using System.Runtime.InteropServices;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>
/// Digests by which a resumed run knows its files again. They are of values, not bytes, so a file may be saved anew. That of
/// a data file covers only its start, so the file may grow, or be fetched again after it was cut short.
/// </summary>
internal static class InputDigests
{
    /// <summary>For a pipe, and for a file too short or too damaged to have a start. It matches anything.</summary>
    private const string None = "";

    private const int HeadSamples = 4096;

    /// <summary>The input with the digests of its files as they are now.</summary>
    /// <exception cref="InputException">A file differs from the digest that the input already has for it.</exception>
    public static InputSettings Checked(InputSettings input)
    {
        string[] digests = [.. input.Files.Select(file => OfData(file, input))];
        for (int i = 0; i < Math.Min(digests.Length, input.FileDigests.Count); i++)
        {
            ThrowIfChanged(input.Files[i], input.FileDigests[i], digests[i]);
            digests[i] = digests[i] == None ? input.FileDigests[i] : digests[i];
        }

        string template = input.Template.Length == 0 ? None : OfTemplate(input.Template);
        ThrowIfChanged(input.Template, input.TemplateDigest, template);
        return input with { FileDigests = digests, TemplateDigest = template };
    }

    private static void ThrowIfChanged(string path, string stored, string now)
    {
        if (stored != None && now != None && stored != now)
        {
            throw new InputException(
                $"{path} has changed since the run began, so the rest would not match what the log holds. "
                    + "Put the old file back, or start a new run in another folder.");
        }
    }

    private static string OfTemplate(string path)
    {
        TemplateSamples template = TemplateFile.Read(path);
        return Digest<double>([template.RateHz, .. template.Plus, .. template.Cross]);
    }

    private static string OfData(string path, InputSettings input)
    {
        if (InputFiles.IsPipe(path))
        {
            return None;
        }

        return input.Kind == InputKind.Strain ? OfStrain(path, input.Channel) : OfSamples(path);
    }

    private static string OfSamples(string path)
    {
        using FileStream file = TextFile.Open(path);
        byte[] head = new byte[HeadSamples * sizeof(float)];
        return file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length ? Digest<byte>(head) : None;
    }

    private static string OfStrain(string path, string channel)
    {
        using IStrainFile file = IStrainFile.Open(path, channel);
        double[] head = new double[Math.Min(file.Header.RateHz, file.Header.Samples)];
        try
        {
            file.Read(0, head);
        }
        catch (InputException)
        {
            // The search reports it when it gets there, with all that comes before it logged.
            return None;
        }

        return Digest<double>([file.Header.StartGps, file.Header.RateHz, .. head]);
    }

    private static string Digest<T>(ReadOnlySpan<T> values)
        where T : struct => Convert.ToHexStringLower(XxHash64.Hash(MemoryMarshal.AsBytes(values)));
}
