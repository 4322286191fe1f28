using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads a column of numbers, with a decimal point or a decimal comma. What could be either is refused.</summary>
internal static partial class NumberColumn
{
    private static readonly string[] Blanks =
    [
        "",
        "-",
        "--",
        "---",
        "\u2013",
        "\u2014",
        "?",
        "na",
        "n/a",
        "#n/a",
        "n.a.",
        "nan",
        "null",
        "none",
    ];

    public static bool IsBlank(string cell) => Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>One value for each row, or null where the cell is blank, n/a or -999.</summary>
    public static double?[] Read(TextTable table, int column)
    {
        CheckDecimalMark(table, column);
        return [.. table.Rows.Select(row => IsBlank(row.Cells[column]) ? null : Parse(row.Cells[column]) switch
        {
            null => throw table.Error(row, column, "is not a number. Mend it, or leave it blank."),
            -999 or -9999 => (double?)null,
            double value => value,
        })];
    }

    public static double? Parse(string cell) => Numbers.Parse(cell.Replace(',', '.').Replace('\u2212', '-'));

    private static void CheckDecimalMark(TextTable table, int column)
    {
        List<TextRow> With(char mark) =>
            table.Rows.FindAll(row => row.Cells[column].Contains(mark, StringComparison.Ordinal) && !IsBlank(row.Cells[column]));
        bool AllLookGrouped(List<TextRow> rows) => rows.Count > 0 && rows.TrueForAll(row => Grouped().IsMatch(row.Cells[column]));
        List<TextRow> commas = With(','), points = With('.');
        const string Remedy = "Save the numbers with a decimal point and without thousands separators.";
        if (commas.Count > 0 && points.Count > 0)
        {
            throw table.Error(
                commas.Count <= points.Count ? commas[0] : points[0], column, $"mixes commas and points with the rest. {Remedy}");
        }

        // Semicolons are the mark of a locale with decimal commas.
        bool hasDecimalCommas =
            table.Separator == ';'
            && table.Rows.Exists(row =>
                row.Cells.Any(cell => cell.Contains(',', StringComparison.Ordinal) && Parse(cell) is not null));
        List<TextRow> doubtful = hasDecimalCommas ? points : commas;
        if (AllLookGrouped(doubtful))
        {
            throw table.Error(doubtful[0], column, $"could be a decimal or have a thousands separator. {Remedy}");
        }
    }

    [GeneratedRegex(@"\A-?[1-9][0-9]{0,2}([.,][0-9]{3})+\z")]
    private static partial Regex Grouped();
}
