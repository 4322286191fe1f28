using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables;

/// <summary>Notices a list whose segments are of several detectors or states, of which only some may be live time.</summary>
internal static partial class SegmentKinds
{
    private static readonly string[] KindNames =
        ["ifo", "detector", "instrument", "flag", "state", "status", "mode", "active", "live", "good"];

    public static void Warn(InputTable table, int?[] timeColumns, Doubts doubts)
    {
        IEnumerable<int> others = Enumerable.Range(0, table.Columns.Length).Where(column => !timeColumns.Contains(column));
        if (others.Where(column => TellsKinds(table, column)).ToArray() is [var first, ..])
        {
            doubts.Warnings.Add(
                $"The segments of {table.Name} differ in {table.Quoted(first)}, and all of them are taken as live time. "
                    + "If only some are, or only the time that they share, give a list of just that.");
        }
    }

    /// <summary>An index or an id has a value for each row, and a kind comes again.</summary>
    private static bool TellsKinds(InputTable table, int column)
    {
        string[] values = [.. table.Rows.Select(row => table.TextAt(row, column)).Distinct()];
        bool areWordsOrFlags = Array.TrueForAll(values, value => value is "0" or "1" || !NumberColumn.IsNumber(value));
        return values.Length > 1
            && !RunOrCount().IsMatch(table.Columns[column].Name)
            && (ColumnNames.Find([table.Columns[column].Name], KindNames) is not null
                || Array.TrueForAll(values, Detector().IsMatch)
                || (areWordsOrFlags && values.Length < table.RowCount));
    }

    [GeneratedRegex(@"\A(n[_ ]|num)|(?<![a-z])(run|count)\z", RegexOptions.IgnoreCase)]
    private static partial Regex RunOrCount();

    [GeneratedRegex(@"\A[HLVKGI][12](?![0-9a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Detector();
}
