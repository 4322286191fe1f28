using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Reads the plain lists of the field, such as segments and noise curves: columns of numbers, with or without a header.
/// </summary>
internal static partial class NumberRows
{
    public const int MaxMegabytes = 64;

    /// <summary>
    /// The columns are named by the header if it has as many cells as the data, and by their numbers otherwise.
    /// </summary>
    public static InputTable Parse(string[] lines, string name, string expected)
    {
        TextLines.CheckLengths(lines, name);
        int first = FirstRowOfNumbers(lines)
            ?? throw new InputException($"{name} has no rows of numbers. Each line needs {expected}.");
        char separator = SeparatorOf(lines[first])!.Value;
        string[] firstCells = Split(lines[first], separator);
        int width = firstCells.Length;

        string[] header = [];
        List<TextRow> rows = [];
        foreach ((int index, string line) in lines.Index())
        {
            bool isAboveFirst = index < first;
            string[] cells = Split(isAboveFirst ? CellSplitter.WithoutCommentSign(line) : line, separator);
            if (isAboveFirst && !StartsWithNumber(line, cells))
            {
                if (IsDamagedRow(line, cells, firstCells))
                {
                    throw new InputException(
                        $"{name}, line {index + 1}: {Spelling.Quote(line)} looks like a row with a mistyped number. "
                            + $"Each line needs {expected}. If it is a title, start it with #.");
                }

                bool isHeader = cells.Length == width && !cells.Any(NumberColumn.IsNumber);
                header = isHeader ? cells : header;
            }
            else if (TextLines.IsData(line) && !cells.SequenceEqual(header))
            {
                if (cells.Length != width)
                {
                    throw new InputException(
                        $"{name}, line {index + 1}: {Spelling.Quote(line)} has {cells.Length} cells, not {width}. "
                            + $"Each line needs {expected}.");
                }

                rows.Add(new TextRow(index + 1, cells));
            }
        }

        string[] columns = header.Length > 0 ? header : [.. Enumerable.Range(1, width).Select(number => $"{number}")];
        TableLimits.CheckSize(rows.Count, width, name);
        return InputTable.OfRows(name, columns, rows.ConvertAll(row => row.Cells)) with
        {
            Lines = rows.ConvertAll(row => row.Line),
            HasSemicolons = separator == ';',
        };
    }

    public static bool HasAny(string[] lines) => Array.Exists(lines, IsRowOfNumbers);

    private static int? FirstRowOfNumbers(string[] lines)
    {
        int first = Array.FindIndex(lines, IsRowOfNumbers);
        if (first < 0)
        {
            return null;
        }

        // A title can hold two numbers too, but unlike the rows below it, it starts with a word.
        int second = Array.FindIndex(lines, first + 1, IsRowOfNumbers);
        bool isTitle = second > 0
            && char.IsLetter(lines[first].TrimStart()[0])
            && char.IsAsciiDigit(lines[second].TrimStart()[0]);
        return isTitle ? second : first;
    }

    /// <summary>A title or a header is words. A row is mostly digits, or has a number like that below it.</summary>
    private static bool IsDamagedRow(string line, string[] cells, string[] cellsBelow)
    {
        const int FewestDigitsAlike = 5;
        static bool AreAlike(string cell, string below) =>
            cell.Length >= FewestDigitsAlike && cell.Length == below.Length && NumberColumn.IsNumber(cell);

        bool hasLikeNumber = cells.Length == cellsBelow.Length && cells.Zip(cellsBelow, AreAlike).Contains(true);
        bool isMostlyDigits = !Word().IsMatch(line) && line.Count(char.IsAsciiDigit) > line.Count(char.IsLetter);
        return TextLines.IsData(line) && (hasLikeNumber || isMostlyDigits);
    }

    private static bool IsRowOfNumbers(string line) => TextLines.IsData(line) && SeparatorOf(line) is not null;

    private static bool StartsWithNumber(string line, string[] cells) =>
        TextLines.IsData(line) && cells.Length > 0 && NumberColumn.IsNumber(cells[0]);

    /// <summary>The first separator that splits a line into numbers, or null if none does.</summary>
    private static char? SeparatorOf(string line)
    {
        foreach (char separator in "|; ,")
        {
            bool isSpaceAfterComma = separator == ' ' && line.Contains(", ", StringComparison.Ordinal);
            if (AreNumbers(Split(line, separator)) && !isSpaceAfterComma)
            {
                return separator;
            }
        }

        return null;
    }

    /// <summary>At least two numbers, and at most one other cell, such as a label.</summary>
    private static bool AreNumbers(string[] cells)
    {
        int numbers = cells.Count(NumberColumn.IsNumber);
        int filled = cells.Count(cell => cell.Length > 0);
        return numbers >= 2 && numbers >= filled - 1;
    }

    private static string[] Split(string line, char separator)
    {
        line = line.Split('#')[0];
        return separator == ' '
            ? CellSplitter.Words(line)
            : CellSplitter.Split(line.Trim().Trim('|').TrimEnd(separator), separator);
    }

    [GeneratedRegex(@"\p{L}{3}")]
    private static partial Regex Word();
}
