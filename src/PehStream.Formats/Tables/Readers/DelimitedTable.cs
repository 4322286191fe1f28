using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads a table whose cells are set apart by a separator or by spaces, from the header down.</summary>
internal static class DelimitedTable
{
    private const int MaxLinesAboveHeader = 2000;
    private const int MaxLinesToGuessFrom = 50;

    /// <summary>
    /// If no line passes the test for a header, the table has no rows, and its headings are a guess for a message.
    /// </summary>
    public static InputTable Parse(string[] lines, string name, Func<string[], bool> isHeader)
    {
        TextLines.CheckLengths(lines, name);
        if (FindHeader(lines, isHeader) is not { } header)
        {
            return InputTable.OfRows(name, GuessHeadings(lines, isHeader), rows: []);
        }

        (List<UnsplitRow> unsplit, List<int> commentLines) = RowsBelow(header, lines);
        TableLimits.CheckSize(unsplit.Count, header.Columns.Length, name);

        Func<string, string[]> split = Splitter(header, lines[header.Index], unsplit);
        List<TextRow> rows = unsplit.ConvertAll(row => new TextRow(row.Line, split(row.Text)));
        rows.ForEach(row => Check(row, header, name));
        string[] units = UnitRow.Take(rows, lines, header.Index, split, header.Width);
        List<string> warnings = ShortRows.Fill(rows, header.Width, header.Separator, lines.Length, name);

        InputTable table = InputTable.OfRows(name, header.Columns[..header.Width], rows.ConvertAll(row => row.Cells));
        IEnumerable<string> remarks = lines.Take(header.Index).Concat(commentLines.Select(index => lines[index]));
        return table with
        {
            Columns = [.. table.Columns.Select((column, i) => column with { Unit = units.ElementAtOrDefault(i) ?? "" })],
            Lines = rows.ConvertAll(row => row.Line),
            Remarks = [.. remarks.Where(line => !TextLines.IsFiller(line))],
            Warnings = warnings,
            CommentedOut = commentLines.Count,
            HasSemicolons = header.Separator == ';',
        };
    }

    /// <summary>
    /// A comment or a title may name the columns too, so the header is the last such line before the data. A comment there
    /// gives way to an earlier line that is as wide as the data.
    /// </summary>
    private static Header? FindHeader(string[] lines, Func<string[], bool> isHeader)
    {
        List<Header> candidates = [];
        string firstRow = "";
        for (int i = 0; i < Math.Min(lines.Length, MaxLinesAboveHeader) && firstRow.Length == 0; i++)
        {
            if (CellSplitter.AsHeader(lines[i], isHeader) is { } found)
            {
                if (TextLines.IsData(lines[i]))
                {
                    candidates.Clear();
                }

                candidates.Add(new Header(i, found.Separator, found.Columns));
            }
            else if (candidates.Count > 0 && TextLines.IsData(lines[i]))
            {
                firstRow = lines[i];
            }
        }

        bool Fits(Header header) => CellSplitter.AsHeader(firstRow, cells => cells.Length == header.Columns.Length) is not null;
        return candidates.FindLast(Fits) ?? candidates.LastOrDefault();
    }

    /// <summary>The cells of the line that most looks like a header, though it is none.</summary>
    private static string[] GuessHeadings(string[] lines, Func<string[], bool> isHeader)
    {
        static string[] CellsOf(string line) => CellSplitter.AsHeader(line, cells => cells.Length > 1)?.Columns ?? [];
        static bool StartsWithLetter(string cell) => cell.Length > 0 && char.IsLetter(cell[0]);

        // A title has words too, but only the header has a row of its own width below it.
        string[][] candidates = [.. lines.Take(MaxLinesToGuessFrom).Where(line => !TextLines.IsFiller(line)).Select(CellsOf)];
        int rowWidth = candidates.CountBy(cells => cells.Length).DefaultIfEmpty().MaxBy(widths => widths.Value).Key;
        bool FitsRows(string[] cells) => cells.Length == rowWidth && !cells.Any(NumberColumn.IsNumber);
        string[] guess = candidates.MaxBy(cells => (FitsRows(cells), cells.Count(StartsWithLetter))) ?? [];
        return isHeader(guess) ? [] : guess;
    }

    private static Func<string, string[]> Splitter(Header header, string headerLine, List<UnsplitRow> rows)
    {
        if (header.Separator == ' ')
        {
            return AlignedColumns.Splitter(headerLine, rows.ConvertAll(row => row.Text), header.Columns);
        }

        // A header that was typed as a comment, as for numpy.savetxt, need not have the separator of the rows.
        string first = rows.Count > 0 ? rows[0].Text : "";
        char separator = header.Separator;
        if (TextLines.IsComment(headerLine) && !first.Contains(separator, StringComparison.Ordinal))
        {
            separator = CellSplitter.AsHeader(first, cells => cells.Length == header.Width)?.Separator ?? separator;
        }

        return separator == ' ' ? CellSplitter.Words : text => CellSplitter.Split(text, separator);
    }

    private static (List<UnsplitRow> Rows, List<int> CommentLines) RowsBelow(Header header, string[] lines)
    {
        List<UnsplitRow> rows = [];
        List<int> commentLines = [];
        int index = header.Index + 1;
        while (index < lines.Length)
        {
            string line = lines[index];
            bool repeatsHeader = line.TrimStart('\uFEFF') == lines[header.Index];
            int lineCount = 1;
            if (TextLines.IsComment(line))
            {
                commentLines.Add(index);
            }
            else if (!TextLines.IsFiller(line) && !repeatsHeader)
            {
                lineCount = CellSplitter.LinesInRow(lines, index, header.Separator);
                rows.Add(new UnsplitRow(index + 1, string.Join('\n', lines, index, lineCount)));
            }

            index += lineCount;
        }

        return (rows, commentLines);
    }

    private static void Check(TextRow row, Header header, string name)
    {
        (int line, string[] cells) = row;
        bool hasTooMany = cells.Length > header.Columns.Length && cells.Skip(header.Width).Any(cell => cell.Length > 0);
        if (hasTooMany)
        {
            throw row.WrongWidth(header.Columns.Length, name);
        }

        string? firstFilled = Array.Find(cells, cell => cell.Length > 0);
        if (firstFilled?.ToLowerInvariant().TrimEnd(':') is "total" or "totals" or "sum")
        {
            throw new InputException($"{name}, line {line} is a row of totals. Delete it, or start it with #.");
        }
    }

    private readonly record struct UnsplitRow(int Line, string Text);

    private sealed record Header(int Index, char Separator, string[] Columns)
    {
        /// <summary>The number of columns, without the nameless ones at the end.</summary>
        public int Width { get; } = Array.FindLastIndex(Columns, column => column.Length > 0) + 1;
    }
}
