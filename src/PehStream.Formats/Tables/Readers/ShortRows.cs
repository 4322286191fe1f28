using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Many writers leave off a row's empty last cells. A row that has lost a cell in its middle looks the same, and its later cells
/// then stand in the wrong columns.
/// </summary>
internal static class ShortRows
{
    /// <summary>Fewer short rows than this are more likely slips.</summary>
    private const double LeastTrimmedShare = 0.2;

    /// <summary>
    /// Gives every row the header's width, with a warning if the table does not show that its writer trims rows.
    /// </summary>
    public static List<string> Fill(List<TextRow> rows, int width, char separator, int lineCount, string name)
    {
        List<TextRow> shortRows = rows.FindAll(row => row.Cells.Length < width);
        List<string> warnings = shortRows.Count == 0 ? [] : Check(shortRows, rows, width, separator, lineCount, name);
        for (int i = 0; i < rows.Count; i++)
        {
            string[] cells = rows[i].Cells;
            if (cells.Length < width)
            {
                rows[i] = rows[i] with { Cells = [.. cells, .. Enumerable.Repeat("", width - cells.Length)] };
            }
        }

        return warnings;
    }

    private static List<string> Check(
        List<TextRow> shortRows, List<TextRow> rows, int width, char separator, int lineCount, string name)
    {
        // A lone cell is a footer, or a row with another separator.
        TextRow shortest = shortRows.MinBy(row => row.Cells.Length);
        bool misfitsHeader = shortRows.Count == rows.Count && separator != '\t';
        if (separator == ' ' || shortest.Cells.Length <= 1 || misfitsHeader)
        {
            throw shortest.WrongWidth(width, name);
        }

        if (shortRows is [var last] && last.Line == lineCount)
        {
            throw new InputException(
                $"{name}, line {last.Line} has {last.Cells.Length} cells of {width}, and no line end. "
                    + "The file may be cut short. If it is whole, end that line.");
        }

        bool keepsEmptyCells = rows.Exists(row => row.Cells.Length >= width && row.Cells[width - 1].Length == 0);
        bool areCommon = shortRows.Count > Math.Max(1, LeastTrimmedShare * rows.Count);
        bool trimsRows = areCommon && !keepsEmptyCells && shortRows.TrueForAll(row => row.Cells[^1].Length > 0);
        return trimsRows
            ? []
            : [$"{name}, line {shortRows[0].Line} has {shortRows[0].Cells.Length} cells of {width}. Its last ones are taken as "
                + "blank. If an earlier one is missing, the row is misread: give it all its separators."];
    }
}
