using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables;

/// <summary>Finds the unit that a table states for a column.</summary>
internal static partial class StatedUnit
{
    /// <summary>From Astropy's ECSV header, or else from brackets in the column's name. Null if there is neither.</summary>
    public static string? Of(string column, string text) =>
        InEcsvHeader(column, text) ?? (Brackets().Match(column) is { Success: true } found ? found.Groups["unit"].Value : null);

    public static string? InEcsvHeader(string column, string text) =>
        EcsvColumn().Matches(text).FirstOrDefault(each => each.Groups["name"].Value == column)?.Groups["unit"].Value;

    [GeneratedRegex(@"^# - \{name: (?<name>[^,\n]+), unit: (?<unit>[^,}\n]+)", RegexOptions.Multiline)]
    private static partial Regex EcsvColumn();

    [GeneratedRegex(@"[\[(](?<unit>[^\[\]()]+)[\])]")]
    private static partial Regex Brackets();
}
