using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>A column of a table whose cells stand at fixed places.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Start">Its first character in a line, from 0.</param>
/// <param name="End">The first that is no longer in it.</param>
internal sealed record FixedColumn(string Name, int Start, int End)
{
    public string Unit { get; init; } = "";

    public string Description { get; init; } = "";

    /// <summary>What stands for a missing value.</summary>
    public string Null { get; init; } = "";
}

/// <summary>Cuts the rows of IPAC and MRT tables, and refuses a row that has slipped out of its columns.</summary>
internal static class FixedWidthRows
{
    public static InputTable Read(string[] lines, int firstRow, IReadOnlyList<FixedColumn> columns, string name)
    {
        TextLines.CheckLengths(lines, name);
        int[] rows = [.. Enumerable.Range(firstRow, lines.Length - firstRow).Where(i => !string.IsNullOrWhiteSpace(lines[i]))];
        TableLimits.CheckSize(rows.Length, columns.Count, name);
        if (columns.Sum(column => (long)column.End - column.Start) > TableLimits.MaxLineChars)
        {
            throw new InputException($"{name} has columns wider than the limit of {TableLimits.MaxLineChars} characters a line.");
        }

        CheckGutters(lines, rows, columns, name);
        InputColumn ColumnOf(FixedColumn column) =>
            new InputColumn.OfTexts(column.Name, Array.ConvertAll(rows, row => CellOf(lines[row], column)))
            {
                Unit = column.Unit,
                Description = column.Description,
            };
        int[] lineNumbers = Array.ConvertAll(rows, row => row + 1);
        return new InputTable(name, [.. columns.Select(ColumnOf)], rows.Length) { Lines = lineNumbers };
    }

    private static string CellOf(string line, FixedColumn column)
    {
        string cell = line[Math.Min(column.Start, line.Length)..Math.Min(column.End, line.Length)].Trim();
        bool isNull = cell == column.Null
            || (column.Null.Length > 0 && Numbers.Parse(cell) is { } number && number == Numbers.Parse(column.Null));
        return isNull ? "" : cell;
    }

    /// <summary>A digit between two columns would be cut off its number.</summary>
    private static void CheckGutters(string[] lines, int[] rows, IReadOnlyList<FixedColumn> columns, string name)
    {
        bool[] isInColumn = new bool[TableLimits.MaxLineChars];
        foreach (FixedColumn column in columns.Where(column => column.End <= isInColumn.Length))
        {
            isInColumn.AsSpan(column.Start..column.End).Fill(true);
        }

        foreach (int row in rows)
        {
            string line = lines[row];
            for (int at = 0; at < line.Length; at++)
            {
                if (!isInColumn[at] && (char.IsAsciiDigit(line[at]) || line[at] == '\t'))
                {
                    throw new InputException(
                        $"{name}, line {row + 1} does not fit its header: character {at + 1} is outside every column. "
                            + "Line the row up with spaces.");
                }
            }
        }
    }
}
