using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Tables laid out with spaces, where a cell may be blank or hold a space of its own.</summary>
internal static partial class AlignedColumns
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
        List<int>? edges = ColumnEdges(header, columns, hasText, WithDatesWhole(hasText, rows));
        if (edges is null)
        {
            return CellSplitter.Words;
        }

        int firstNameStart = header.IndexOf(columns[0], StringComparison.Ordinal);
        edges[0] = EndOfIndex(rows, hasText, firstNameStart, firstColumnEnd: edges[1]);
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

    /// <summary>The same positions, and the space between any date and its time in the first row that has one.</summary>
    private static bool[] WithDatesWhole(bool[] hasText, List<string> rows)
    {
        bool[] joined = [.. hasText];
        foreach (Match space in SpaceBeforeTime().Matches(rows.Find(SpaceBeforeTime().IsMatch) ?? ""))
        {
            joined[space.Index] = true;
        }

        return joined;
    }

    /// <summary>pandas prints the rows' numbers first, with no name above them. It is 0 if there are none.</summary>
    private static int EndOfIndex(List<string> rows, bool[] hasText, int firstNameStart, int firstColumnEnd)
    {
        int end = Array.IndexOf(hasText, false);
        if (end <= 0 || end >= firstNameStart || !rows.TrueForAll(StartsWithCount().IsMatch))
        {
            return 0;
        }

        List<int> edges = [0, end, firstColumnEnd];
        List<string[]> starts = rows.ConvertAll(row => Cut(row, edges));
        bool areAllDifferent = starts.DistinctBy(cells => cells[0]).Count() == rows.Count;
        bool leaveFirstColumn = starts.Exists(cells => cells[1].Length > 0);
        return areAllDifferent && leaveFirstColumn ? end : 0;
    }

    /// <summary>
    /// Each column is cut from the next at the widest gutter between their names, and within a date and time only if they have no
    /// other. Null if two have none.
    /// </summary>
    private static List<int>? ColumnEdges(string header, string[] columns, bool[] hasText, bool[] hasTextOrDate)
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
                int? edge = EndOfWidestGutter(hasTextOrDate, previousNameEnd, nameStart)
                    ?? EndOfWidestGutter(hasText, previousNameEnd, nameStart);
                if (edge is null)
                {
                    return null;
                }

                edges.Add(edge.Value);
            }

            previousNameEnd = nameStart + name.Length;
        }

        edges.Add(hasText.Length);
        return edges;
    }

    private static int? EndOfWidestGutter(bool[] hasText, int from, int to)
    {
        // Of equal gutters, the one that touches a name is the edge to which that column is aligned.
        bool isAlignedRight = from < to && !hasText[from] && hasText[to - 1];
        int? widestEnd = null;
        int widest = 0;
        int width = 0;
        for (int i = from; i < to; i++)
        {
            width = hasText[i] ? 0 : width + 1;
            if (width > widest || (width > 0 && width == widest && !isAlignedRight))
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

    [GeneratedRegex("(?<=[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}) (?=[0-9]{2}:[0-9]{2})")]
    private static partial Regex SpaceBeforeTime();

    /// <summary>A day or a year before its month is no count.</summary>
    [GeneratedRegex(@"\A[0-9]+ (?! *(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z.]* )", RegexOptions.IgnoreCase)]
    private static partial Regex StartsWithCount();
}
