namespace PehStream.Formats.Tables;

/// <summary>Tables laid out with spaces, where a cell may be blank or hold a space of its own.</summary>
internal static class AlignedColumns
{
    /// <summary>
    /// Splits at white space if that fits every row, and otherwise at the gutters that run down the whole table.
    /// </summary>
    public static Func<string, string[]> Splitter(string header, List<string> records, string[] columns)
    {
        int count = columns.Length;
        if (records.TrueForAll(record => CellSplitter.Words(record).Length == count))
        {
            return CellSplitter.Words;
        }

        header = CellSplitter.WithoutCommentSign(header);
        bool[] isInked = new bool[records.Append(header).Max(line => line.Length) + 1];
        foreach (string line in records.Append(header))
        {
            for (int i = 0; i < line.Length; i++)
            {
                isInked[i] |= line[i] != ' ';
            }
        }

        // Each column is cut from the next at the widest gutter between their names.
        List<int> cuts = [0];
        int position = 0;
        foreach (string name in columns)
        {
            int start = header.IndexOf(name, position, StringComparison.Ordinal);
            if (start < 0 || (position > 0 && WidestGutter(isInked, position, start) is null))
            {
                return CellSplitter.Words;
            }

            cuts.AddRange(position > 0 ? [WidestGutter(isInked, position, start)!.Value] : []);
            position = start + name.Length;
        }

        cuts.Add(isInked.Length);
        return line =>
            [.. cuts.Zip(cuts.Skip(1), (from, to) => line[Math.Min(from, line.Length)..Math.Min(to, line.Length)].Trim())];
    }

    private static int? WidestGutter(bool[] isInked, int from, int to)
    {
        (int? End, int Width) widest = (null, 0);
        for (int i = from, width = 0; i < to; i++)
        {
            width = isInked[i] ? 0 : width + 1;
            widest = width > 0 && width >= widest.Width ? (i, width) : widest;
        }

        return widest.End;
    }
}
