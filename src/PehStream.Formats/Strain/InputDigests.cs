using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>
/// Digests by which a resumed run knows its files again. They are of values, not bytes, so a file may be saved anew. That of
/// a data file covers only its start, so strain may grow, or be fetched again after it was cut short.
/// </summary>
internal static class InputDigests
{
    /// <summary>For a pipe, another share's file, and one whose start cannot be read. It matches anything.</summary>
    private const string None = "";

    private const int HeadSamples = 4096;

    /// <summary>The input with the digests of its files as they are now.</summary>
    /// <exception cref="InputException">A file differs from the digest that the input already has for it.</exception>
    public static InputSettings Checked(Settings settings)
    {
        // Followed frames come and go.
        InputSettings input = settings.Input;
        string[] digests = new string[input.Follows ? 0 : input.Files.Count];
        for (int i = 0; i < digests.Length; i++)
        {
            string stored = input.FileDigests.ElementAtOrDefault(i) ?? None;
            bool mayHaveGrown = i == input.FileDigests.Count - 1;

            // All shares look at the first file, so that they have one in common.
            bool isSkipped = i > 0 && IsOutsideShare(input.Files[i], settings);
            digests[i] = isSkipped ? stored : CheckedData(input.Files[i], stored, input, mayHaveGrown);
        }

        string template = input.Template.Length == 0 ? None : OfTemplate(input.Template);
        ThrowIfChanged(input.Template, input.TemplateDigest, template);

        string injections = input.Injections.Length == 0 ? None : OfInjections(input.Injections);
        ThrowIfChanged(input.Injections, input.InjectionsDigest, injections);

        string[] curves = settings.EmulatesStrain ? [.. settings.Detectors.Select(CheckedCurve)] : [];
        return input with
        {
            FileDigests = digests,
            TemplateDigest = template,
            InjectionsDigest = injections,
            CurveDigests = new(curves),
        };

        string CheckedCurve(DetectorSettings detector, int place)
        {
            bool isFile = detector.NoiseCurve.Length > 0 && !NoiseCurve.IsBuiltIn(detector.NoiseCurve);
            string digest = isFile ? Digest<double>(NoiseCurve.ValuesOf(detector.NoiseCurve)) : None;
            ThrowIfChanged(detector.NoiseCurve, input.CurveDigests.ElementAtOrDefault(place) ?? None, digest);
            return digest;
        }
    }

    /// <summary>To read the first second of a frame is to verify all of it, so a share keeps to its own strain.</summary>
    private static bool IsOutsideShare(string path, Settings settings)
    {
        if (settings is not { Share.Range: var own, Input.Kind: InputKind.Strain })
        {
            return false;
        }

        double fromGps = settings.ToGps(own.Start - TimeShare.WarmUpSamples(settings.Search));
        double untilGps = settings.ToGps(own.End);
        return StrainStretch.AllIn(path, settings.Input)
            .TrueForAll(each => each.Header.EndGps <= fromGps || each.Header.StartGps >= untilGps);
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

    private static string OfInjections(string path) => InputFiles.IsPipe(path)
        ? throw new InputException(
            $"`Injections` needs a table in a file, which a resume can read again. {path} is empty, or a pipe.")
        : Digest<double>(InjectionFile.ValuesOf(InjectionFile.Read(path)));

    private static string OfTemplate(string path)
    {
        TemplateSamples template = TemplateFile.Read(path);
        return Digest<double>([template.RateHz, .. template.Plus, .. template.Cross]);
    }

    private static string CheckedData(string path, string stored, InputSettings input, bool mayHaveGrown)
    {
        if (InputFiles.IsPipe(path))
        {
            return stored;
        }

        if (input.Kind == InputKind.Strain)
        {
            string digest = OfStrain(path, input);
            ThrowIfChanged(path, stored, digest);
            return digest == None ? stored : digest;
        }

        // Raw samples have no clock, so the length of each file places the next. Only the last may grow.
        using FileStream file = TextFile.Open(path);
        bool hasStoredLength = long.TryParse(stored.Split(':')[0], CultureInfo.InvariantCulture, out long storedBytes);
        bool hasGrown = hasStoredLength && file.Length > storedBytes;
        long comparedBytes = hasGrown && mayHaveGrown ? storedBytes : file.Length;
        ThrowIfChanged(path, stored, OfSamples(file, comparedBytes));
        return OfSamples(file, file.Length);
    }

    private static string OfSamples(FileStream file, long lengthBytes)
    {
        byte[] head = new byte[Math.Clamp(lengthBytes, 0, HeadSamples * sizeof(float))];
        file.Position = 0;
        file.ReadExactly(head);
        return $"{lengthBytes}:{Digest<byte>(head)}";
    }

    private static string OfStrain(string path, InputSettings input)
    {
        using IStrainFile file = StrainStretch.AllIn(path, input)[0].Open();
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
