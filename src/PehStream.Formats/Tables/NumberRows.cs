using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>
/// Reads the plain lists of the field, such as segments and noise curves: columns of numbers, with or without a header.
/// </summary>
internal static class NumberRows
{
    public const int MaxMegabytes = 64;

    /// <summary>
    /// The columns are named by the header if it has as many cells as the data, and by their numbers otherwise.
    /// </summary>
    public static TextTable Parse(string text, string name, string expected)
    {
        string[] lines = TextLines.Split(text, name);
        bool IsData(string line) => TextLines.IsData(line);
        static bool IsNumbers(string[] cells) => cells.Count(cell => NumberColumn.Parse(cell) is not null) is >= 2 and int count
            && count >= cells.Count(cell => cell.Length > 0) - 1;

        int first = Array.FindIndex(lines, line => IsData(line) && SeparatorOf(line, IsNumbers) is not null);
        if (first < 0)
        {
            throw new InputException($"{name} has no rows of numbers. Each line needs {expected}.");
        }

        // A title can hold two numbers too, but unlike the rows below it, it starts with a word.
        static bool StartsWithDigit(string line) => line.TrimStart() is [>= '0' and <= '9', ..];
        int second = Array.FindIndex(lines, first + 1, line => IsData(line) && SeparatorOf(line, IsNumbers) is not null);
        first = second > 0 && char.IsLetter(lines[first].TrimStart()[0]) && StartsWithDigit(lines[second]) ? second : first;

        char separator = SeparatorOf(lines[first], IsNumbers)!.Value;
        int width = Split(lines[first], separator).Length;
        string[] columns = [.. Enumerable.Range(1, width).Select(number => $"{number}")];
        List<TextRow> rows = [];
        foreach ((int index, string line) in lines.Index())
        {
            string[] cells = Split(index < first ? CellSplitter.WithoutCommentSign(line) : line, separator);
            if (index < first && !(IsData(line) && cells is [var lead, ..] && NumberColumn.Parse(lead) is not null))
            {
                columns = cells.Length == width && cells.All(cell => NumberColumn.Parse(cell) is null) ? cells : columns;
            }
            else if (IsData(line) && !cells.SequenceEqual(columns))
            {
                rows.Add(
                    cells.Length == width
                        ? new TextRow(index + 1, cells)
                        : throw new InputException(
                            $"{name}, line {index + 1}: {Spelling.Quote(line)} has {cells.Length} cells, not {width}. "
                                + $"Each line needs {expected}."));
            }
        }

        return new TextTable(name, columns, rows, separator, CommentedOut: 0);
    }

    private static char? SeparatorOf(string line, Func<string[], bool> isNumbers) =>
        "|; ,"
            .Cast<char?>()
            .FirstOrDefault(separator =>
                isNumbers(Split(line, separator!.Value)) && !(separator == ' ' && line.Contains(", ", StringComparison.Ordinal)));

    private static string[] Split(string line, char separator)
    {
        line = line.Split('#')[0];
        return separator == ' '
            ? CellSplitter.Words(line)
            : CellSplitter.Split(line.Trim().Trim('|').TrimEnd(separator), separator);
    }
}
