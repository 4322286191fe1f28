namespace PehStream.Formats.Tables.Readers;

/// <summary>Tables laid out with spaces, where a cell may be blank or hold a space of its own.</summary>
internal static class AlignedColumns
{
    /// <summary>
    /// Splits at white space if that fits every row, and otherwise at the gutters that run down the whole table.
    /// </summary>
    public static Func<string, string[]> Splitter(string header, List<string> rows, string[] columns)
    {
        if (rows.TrueForAll(row => CellSplitter.Words(row).Length == columns.Length))
        {
            return CellSplitter.Words;
        }

        header = CellSplitter.WithoutCommentSign(header);
        bool[] hasText = PositionsWithText([.. rows, header]);
        List<int>? edges = ColumnEdges(header, columns, hasText);
        if (edges is null)
        {
            return CellSplitter.Words;
        }

        return line => Cut(line, edges);
    }

    /// <summary>For each position along a line, whether any of the lines has more than a space there.</summary>
    private static bool[] PositionsWithText(List<string> lines)
    {
        bool[] hasText = new bool[lines.Max(line => line.Length) + 1];
        foreach (string line in lines)
        {
            for (int i = 0; i < line.Length; i++)
            {
                hasText[i] |= line[i] != ' ';
            }
        }

        return hasText;
    }

    /// <summary>Each column is cut from the next at the widest gutter between their names. Null if two have none.</summary>
    private static List<int>? ColumnEdges(string header, string[] columns, bool[] hasText)
    {
        List<int> edges = [0];
        int previousNameEnd = 0;
        foreach (string name in columns)
        {
            int nameStart = header.IndexOf(name, previousNameEnd, StringComparison.Ordinal);
            if (nameStart < 0)
            {
                return null;
            }

            if (previousNameEnd > 0)
            {
                if (EndOfWidestGutter(hasText, previousNameEnd, nameStart) is not { } edge)
                {
                    return null;
                }

                edges.Add(edge);
            }

            previousNameEnd = nameStart + name.Length;
        }

        edges.Add(hasText.Length);
        return edges;
    }

    private static int? EndOfWidestGutter(bool[] hasText, int from, int to)
    {
        int? widestEnd = null;
        int widest = 0;
        int width = 0;
        for (int i = from; i < to; i++)
        {
            width = hasText[i] ? 0 : width + 1;
            if (width > 0 && width >= widest)
            {
                widest = width;
                widestEnd = i;
            }
        }

        return widestEnd;
    }

    private static string[] Cut(string line, List<int> edges)
    {
        string[] cells = new string[edges.Count - 1];
        for (int i = 0; i < cells.Length; i++)
        {
            int start = Math.Min(edges[i], line.Length);
            int end = Math.Min(edges[i + 1], line.Length);
            cells[i] = line[start..end].Trim();
        }

        return cells;
    }
}
