using System.Text.RegularExpressions;
using PehStream.Formats.Tables.Units;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Finds a row of units under a header, as VizieR and many people write one.</summary>
internal static partial class UnitRow
{
    private const int MaxRowsToCompare = 100;

    /// <summary>The units, or none. If they were the first row, that is taken out.</summary>
    public static string[] Take(List<TextRow> rows, string[] lines, int headerIndex, Func<string, string[]> split, int width)
    {
        if (rows.Count > 0 && IsUnitRow(rows[0].Cells, rows.Skip(1).Take(MaxRowsToCompare)))
        {
            string[] units = rows[0].Cells;
            rows.RemoveAt(0);
            return units;
        }

        // A comment may be anything, so it counts only if every cell of it is plainly a unit.
        string next = lines.ElementAtOrDefault(headerIndex + 1) ?? "";
        string[] commented = TextLines.IsComment(next) ? split(CellSplitter.WithoutCommentSign(next)) : [];
        return commented.Length == width && commented.All(IsPlainlyUnit) ? commented : [];
    }

    /// <summary>It has no number or date, and a word over a column of numbers.</summary>
    private static bool IsUnitRow(string[] cells, IEnumerable<TextRow> below)
    {
        bool StandsOverNumbers(string cell, int column) =>
            !NumberColumn.IsBlank(cell) && below.Any(row => NumberColumn.IsNumber(row.Cells.ElementAtOrDefault(column) ?? ""));

        return !cells.Any(IsData) && cells.Where(StandsOverNumbers).Any();
    }

    /// <summary>A mistyped number is still mostly digits, and no unit.</summary>
    private static bool IsData(string cell) =>
        NumberColumn.IsNumber(cell)
            || (cell.Count(char.IsAsciiDigit) > cell.Count(char.IsLetter) && LengthUnit.Parse(cell) is null);

    private static bool IsPlainlyUnit(string cell) =>
        NumberColumn.IsBlank(cell) || LengthUnit.Parse(cell) is not null || BracketedOrUsual().IsMatch(cell);

    [GeneratedRegex(@"\A([\[(].*[\])]|s|d|yr|gps|mjd|jd|unix|utc|deg|rad|mag|hz|m?jy|m_?sun|solmass)\z", RegexOptions.IgnoreCase)]
    private static partial Regex BracketedOrUsual();
}
