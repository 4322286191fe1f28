using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables;

/// <summary>Finds the unit that a table states for a column.</summary>
internal static partial class StatedUnit
{
    private static readonly char[] WordBreaks = [' ', '_', '-', ',', '\'', '"', '[', ']', '(', ')'];

    /// <summary>Every word of it, from Astropy's ECSV header and from all brackets in the column's name.</summary>
    public static IEnumerable<string> WordsOf(string column, string text) =>
        ColumnNames.BracketedIn(column)
            .Append(InEcsvHeader(column, text) ?? "")
            .SelectMany(unit => unit.Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries));

    public static string? InEcsvHeader(string column, string text) =>
        EcsvColumn().Matches(text).FirstOrDefault(each => each.Groups["name"].Value == column)?.Groups["unit"].Value;

    [GeneratedRegex(@"^# - \{name: (?<name>[^,\n]+), unit: (?<unit>[^,}\n]+)", RegexOptions.Multiline)]
    private static partial Regex EcsvColumn();
}
