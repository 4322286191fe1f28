using System.Text.RegularExpressions;

namespace PehStream.Formats.Strain;

/// <summary>Finds a detector's name, such as H1, in a channel name, a file name or a header.</summary>
internal static partial class DetectorNames
{
    public static string? In(string text)
    {
        Match match = Name().Match(text);
        return match.Success ? match.Value : null;
    }

    [GeneratedRegex("(?<![A-Za-z0-9])(H[12]|[LVKGI]1|E[0-3])(?![A-Za-z0-9])")]
    private static partial Regex Name();
}
