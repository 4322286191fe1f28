using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads a column of numbers, with a decimal point or a decimal comma. What could be either is refused.</summary>
internal static partial class NumberColumn
{
    private const char MinusSign = '\u2212';

    private static readonly string[] Blanks =
        ["", "-", "--", "---", "\u2013", "\u2014", "?", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none"];

    public static bool IsBlank(string cell) => Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    /// <summary>One value for each row, or null where the cell is blank, n/a or -999.</summary>
    public static double?[] Read(TextTable table, int column)
    {
        CheckDecimalMark(table, column);
        return [.. table.Rows.Select(row => ReadCell(table, row, column))];
    }

    /// <summary>The column of this name, or null if the table has none.</summary>
    public static double?[]? ReadIfPresent(TextTable table, string name) =>
        ColumnNames.Find(table.Columns, name) is { } column ? Read(table, column) : null;

    public static double? Parse(string cell) => Numbers.Parse(cell.Replace(',', '.').Replace(MinusSign, '-'));

    private static double? ReadCell(TextTable table, TextRow row, int column)
    {
        string cell = row.Cells[column];
        if (IsBlank(cell))
        {
            return null;
        }

        double value = Parse(cell) ?? throw table.Error(row, column, "is not a number. Mend it, or leave it blank.");
        bool standsForBlank = value is -999 or -9999;
        return standsForBlank ? null : value;
    }

    private static void CheckDecimalMark(TextTable table, int column)
    {
        const string Remedy = "Save the numbers with a decimal point and without thousands separators.";
        List<TextRow> withCommas = RowsWith(',', table, column);
        List<TextRow> withPoints = RowsWith('.', table, column);
        if (withCommas.Count > 0 && withPoints.Count > 0)
        {
            List<TextRow> fewer = withCommas.Count <= withPoints.Count ? withCommas : withPoints;
            throw table.Error(fewer[0], column, $"mixes commas and points with the rest. {Remedy}");
        }

        List<TextRow> doubtful = HasDecimalCommas(table) ? withPoints : withCommas;
        if (doubtful.Count > 0 && doubtful.TrueForAll(row => Grouped().IsMatch(row.Cells[column])))
        {
            throw table.Error(doubtful[0], column, $"could be a decimal or have a thousands separator. {Remedy}");
        }
    }

    private static List<TextRow> RowsWith(char mark, TextTable table, int column) =>
        table.Rows.FindAll(row => row.Cells[column].Contains(mark, StringComparison.Ordinal) && !IsBlank(row.Cells[column]));

    /// <summary>Semicolons are the mark of a locale with decimal commas.</summary>
    private static bool HasDecimalCommas(TextTable table) =>
        table.Separator == ';' && table.Rows.Exists(row => row.Cells.Any(IsNumberWithComma));

    private static bool IsNumberWithComma(string cell) => cell.Contains(',', StringComparison.Ordinal) && IsNumber(cell);

    [GeneratedRegex(@"\A-?[1-9][0-9]{0,2}([.,][0-9]{3})+\z")]
    private static partial Regex Grouped();
}
