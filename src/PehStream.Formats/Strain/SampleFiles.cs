using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Formats.Strain;

/// <summary>Says which detector each float32 file is for. The files hold nothing but samples, so their names must tell.</summary>
internal static class SampleFiles
{
    /// <summary>The network that the files' names spell out, or none unless each has a site and they are not all one.</summary>
    public static string[] NetworkNamedIn(IReadOnlyList<string> files)
    {
        string?[] names = [.. files.Select(file => DetectorNames.In(Path.GetFileName(file))).Distinct()];
        bool isNetwork = names.Length > 1 && names.All(name => name is not null && Site.Exists(name));
        return isNetwork ? [.. names.OfType<string>()] : [];
    }

    /// <summary>Each detector's files, in the order given.</summary>
    public static IEnumerable<IReadOnlyList<string>> ByDetector(Settings settings)
    {
        IReadOnlyList<string> files = settings.Input.Files;
        if (!settings.IsNetwork)
        {
            return [files];
        }

        string[] ifos = settings.Ifos;
        string?[] named = [.. files.Select(file => NamedDetector(file, ifos))];

        // More files than detectors could be in either order, by time or by detector.
        bool isOrderPlain = named.Skip(ifos.Length).All(name => name is not null);
        string?[] owners = [.. named.Select((name, place) => name ?? (isOrderPlain ? ifos[place] : null))];
        if (owners.Contains(null) || ifos.Except(owners).Any())
        {
            throw new InputException(
                $"A network of {string.Join(", ", ifos)} needs samples for each detector. Give `InputFiles` one file for each, "
                    + $"in that order, or put the detector in every file's name, as in {ifos[0]}-1.f32.");
        }

        return ifos.Select(ifo => files.Where((_, place) => owners[place] == ifo).ToArray());
    }

    private static string? NamedDetector(string file, string[] ifos)
    {
        string name = Path.GetFileName(file);
        if (DetectorNames.In(name) is { } plain && !ifos.Contains(plain))
        {
            throw new InputException(
                $"{file} is named for {plain}, which is not in {NetworkKeys.Detectors} ({string.Join(", ", ifos)}).");
        }

        // In small letters, a name such as v1 may mean something else.
        string? inAnyCase = DetectorNames.In(name) ?? DetectorNames.In(name.ToUpperInvariant());
        return ifos.Contains(inAnyCase) ? inAnyCase : null;
    }
}
