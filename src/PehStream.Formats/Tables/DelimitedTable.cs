using PehStream.Core;

namespace PehStream.Formats.Tables;

/// <summary>Reads a table whose cells are set apart by a separator or by spaces, from the header down.</summary>
internal static class DelimitedTable
{
    private const int MaxLinesAboveHeader = 2000;

    /// <summary>Null if no line has cells that pass the test for a header.</summary>
    public static TextTable? Parse(string[] lines, string name, Func<string[], bool> isHeader)
    {
        if (FindHeader(lines, isHeader) is not { } header)
        {
            return null;
        }

        (List<UnsplitRow> unsplit, int commentedOut) = RowsBelow(header, lines);
        TextLines.CheckCellCount((long)unsplit.Count * header.Columns.Length, name);

        Func<string, string[]> split = header.Separator == ' '
            ? AlignedColumns.Splitter(lines[header.Index], unsplit.ConvertAll(row => row.Text), header.Columns)
            : text => CellSplitter.Split(text, header.Separator);
        List<TextRow> rows = unsplit.ConvertAll(row => CheckedRow(split(row.Text), row.Line, header, name));
        return new TextTable(name, header.Columns[..header.Width], rows, header.Separator, commentedOut);
    }

    /// <summary>A comment or a title may name the columns too, so the header is the last such line before the data.</summary>
    private static Header? FindHeader(string[] lines, Func<string[], bool> isHeader)
    {
        Header? header = null;
        for (int i = 0; i < Math.Min(lines.Length, MaxLinesAboveHeader); i++)
        {
            if (CellSplitter.AsHeader(lines[i], isHeader) is { } found)
            {
                header = new Header(i, found.Separator, found.Columns);
            }
            else if (header is not null && TextLines.IsData(lines[i]))
            {
                break;
            }
        }

        return header;
    }

    private static (List<UnsplitRow> Rows, int CommentedOut) RowsBelow(Header header, string[] lines)
    {
        List<UnsplitRow> rows = [];
        int commentedOut = 0;
        int index = header.Index + 1;
        while (index < lines.Length)
        {
            string line = lines[index];
            bool repeatsHeader = line.TrimStart('\uFEFF') == lines[header.Index];
            int lineCount = 1;
            if (TextLines.IsComment(line))
            {
                bool isMark = line.Contains("{\"type\"", StringComparison.Ordinal);
                commentedOut += isMark ? 0 : 1;
            }
            else if (!TextLines.IsFiller(line) && !repeatsHeader)
            {
                lineCount = CellSplitter.LinesInRow(lines, index, header.Separator);
                rows.Add(new UnsplitRow(index + 1, string.Join('\n', lines, index, lineCount)));
            }

            index += lineCount;
        }

        return (rows, commentedOut);
    }

    private static TextRow CheckedRow(string[] cells, int line, Header header, string name)
    {
        bool hasTooFew = cells.Length < header.Width;
        bool hasTooMany = cells.Length > header.Columns.Length && cells.Skip(header.Width).Any(cell => cell.Length > 0);
        if (hasTooFew || hasTooMany)
        {
            throw new InputException(
                $"{name}, line {line} has {cells.Length} cells, "
                    + $"but the header on line {header.Index + 1} has {header.Columns.Length}. "
                    + "Quote cells that hold the separator, fill in blanks, or start the line with # to leave it out.");
        }

        string? firstFilled = Array.Find(cells, cell => cell.Length > 0);
        if (firstFilled?.ToLowerInvariant().TrimEnd(':') is "total" or "totals" or "sum")
        {
            throw new InputException($"{name}, line {line} is a row of totals. Delete it, or start it with #.");
        }

        Array.Resize(ref cells, header.Width);
        return new TextRow(line, cells);
    }

    private readonly record struct UnsplitRow(int Line, string Text);

    private sealed record Header(int Index, char Separator, string[] Columns)
    {
        /// <summary>The number of columns, without the nameless ones at the end.</summary>
        public int Width { get; } = Array.FindLastIndex(Columns, column => column.Length > 0) + 1;
    }
}
