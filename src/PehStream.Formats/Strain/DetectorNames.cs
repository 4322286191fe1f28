using System.Text.RegularExpressions;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Strain;

/// <summary>Finds a detector's name, such as H1, in a channel name, a file name or a header.</summary>
internal static partial class DetectorNames
{
    /// <summary>Each once: the known sites in their usual order, and then any others.</summary>
    public static string[] InOrder(IEnumerable<string> ifos)
    {
        string[] present = [.. ifos.Distinct().Order(StringComparer.Ordinal)];
        return [.. Site.All.Select(site => site.Ifo).Intersect(present).Union(present)];
    }

    public static string? In(string text)
    {
        Match match = Name().Match(text);
        return match.Success ? match.Value : null;
    }

    /// <summary>
    /// Channels and, by convention, file names start with the detector: H1:GDS-CALIB_STRAIN, H-H1_GWOSC. Failing a known
    /// one, a prefix such as X1 will do.
    /// </summary>
    public static string? OfChannel(string channel, string path)
    {
        bool hasPrefix = channel is [>= 'A' and <= 'Z', >= '0' and <= '9', ':', ..];
        return In(channel) ?? In(Path.GetFileName(path)) ?? (hasPrefix ? channel[..2] : null);
    }

    [GeneratedRegex("(?<![A-Za-z0-9])(H[12]|[LVKGI]1|E[0-3])(?![A-Za-z0-9])")]
    private static partial Regex Name();
}
