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

    /// <summary>The only detector that some words name, by its code or else by its site.</summary>
    public static string? InWords(string text) => OnlyCodeIn(text) ?? OnlySiteIn(text);

    /// <summary>The header goes before the file's name, and a code such as L1 before a word such as Livingston.</summary>
    public static string? OfPlainFile(string header, string path)
    {
        string name = Path.GetFileName(path);
        return OnlyCodeIn(header) ?? In(name) ?? OnlySiteIn(header) ?? OnlySiteIn(name);
    }

    private static string? OnlyCodeIn(string text)
    {
        // Beside another detector, V1 is as likely a version, as in L-L1_LOSC_4_V1.
        string[] codes = [.. Name().Matches(text).Select(match => match.Value).Distinct()];
        return codes is [var only] ? only : codes.Except(["V1"]).ToArray() is [var other] ? other : null;
    }

    private static string? OnlySiteIn(string text)
    {
        // Beside LIGO, Virgo and KAGRA are the collaborations.
        bool namesLigo = text.Contains("LIGO", StringComparison.OrdinalIgnoreCase);
        string[] ifos =
        [
            .. SiteWord().Matches(text)
                .Select(match => match.Groups.Values.Last(group => group.Success).Name)
                .Where(ifo => !namesLigo || ifo is "H1" or "L1")
                .Distinct(),
        ];
        return ifos is [var only] ? only : null;
    }

    [GeneratedRegex(
        "(?<![a-z0-9])(?:(?<H1>hanford|lho|h1)|(?<L1>livingston|llo|l1)|(?<V1>virgo)|(?<K1>kagra))(?![a-z0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SiteWord();

    [GeneratedRegex("(?<![A-Za-z0-9])(H[12]|[LVKGI]1|E[0-3])(?![A-Za-z0-9])")]
    private static partial Regex Name();
}
