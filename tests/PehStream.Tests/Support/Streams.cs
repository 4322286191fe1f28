using System.Security.Cryptography;
using PehStream.Core.Sky;
using PehStream.Formats.Strain;
using PehStream.Pipeline;

namespace PehStream.Tests.Support;

/// <summary>Makes and looks at small streams of frames.</summary>
internal static class Streams
{
    public const long StartGps = 1_400_000_000;

    /// <summary>A quiet network that is always in lock, and that only writes.</summary>
    public static RunOptions Writer(TempFolder folder, string name, int seconds, params string[] overrides) => new()
    {
        Folder = folder[name],
        FramesFolder = folder[$"{name} frames"],
        Resume = true,
        Configuration = "o4",
        Overrides =
        [
            "search.kind=none", "detector.duty_cycle=1", "detector.glitch_rate_hz=0", "population.bbh.r0=0",
            $"start_gps={StartGps}", $"duration={seconds}s", .. SmallBank.Overrides, .. overrides,
        ],
    };

    /// <summary>A table of pairs of some 35 suns, which are loud in both H1 and L1 at these times.</summary>
    public static string Injections(TempFolder folder, params double[] timesGps)
    {
        // The sky turns, so the right ascension follows it to stay over North America.
        string Row(double gps) => FormattableString.Invariant(
            $"{gps},36,34,1200,{(SiderealTime.GreenwichRadians(gps) + 4.5) % Math.Tau},0.7,0.3,0.2,1\n");

        return folder.Write(
            "injections.csv", "time,mass1,mass2,distance,ra,dec,psi,inclination,phase\n" + string.Concat(timesGps.Select(Row)));
    }

    public static string FramePath(string folder, string ifo, long second, int seconds = 1) =>
        Path.Combine(folder, ifo, $"{ifo[0]}-{ifo}_llhoft-{StartGps + second}-{seconds}.gwf");

    /// <summary>Every file in a detector's folder, hidden ones too, in order.</summary>
    public static string[] Names(string folder, string ifo) => Directory.Exists(Path.Combine(folder, ifo))
        ? [.. Directory.GetFiles(Path.Combine(folder, ifo)).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)]
        : [];

    /// <summary>The name and a digest of every file.</summary>
    public static string[] Digests(string folder) =>
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(path => $"{Path.GetFileName(path)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"),
    ];

    /// <summary>A detector's strain from the start of the stream, with NaN where its state vector says so.</summary>
    public static double[] Strain(string folder, string ifo)
    {
        using var timeline = new StrainTimeline(StartGps);
        StrainFolder.FilesIn(folder).SelectMany(path => StrainStretch.AllIn(path, "")).Where(each => each.Header.Ifo == ifo)
            .ToList().ForEach(timeline.Add);
        double[] strain = new double[(int)(timeline.EndSeconds * timeline.RateHz)];
        timeline.Read(0, strain);
        return strain;
    }
}
