using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Splits one row of a table into cells.</summary>
internal static partial class CellSplitter
{
    private const int MaxLinesInCell = 100;

    /// <summary>A line's cells under the first separator by which they pass a test. A header may be commented out.</summary>
    public static (char Separator, string[] Columns)? AsHeader(string line, Func<string[], bool> isHeader)
    {
        line = WithoutCommentSign(line);
        foreach (char separator in "\t|;,")
        {
            if (!line.Contains(separator, StringComparison.Ordinal))
            {
                continue;
            }

            string[] cells = Split(line, separator);
            if (isHeader(cells))
            {
                return (separator, cells);
            }
        }

        string[][] aligned = [WideGap().Split(line.Trim()), [.. NameWithUnit().Matches(line).Select(CellOf)]];
        return aligned.FirstOrDefault(isHeader) is { } columns ? (' ', columns) : null;
    }

    /// <summary>The line with a leading comment sign blanked, so that columns stay aligned.</summary>
    public static string WithoutCommentSign(string line) => CommentSign().Replace(line, sign => new string(' ', sign.Length));

    public static string[] Split(string row, char separator)
    {
        if (!row.Contains('"', StringComparison.Ordinal) || !QuotesCell(row, separator) || HasOddQuotes(row))
        {
            return row.Split(separator, StringSplitOptions.TrimEntries);
        }

        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All })
            .FromText(row);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    /// <summary>The cells between white space, where quotes keep one together.</summary>
    public static string[] Words(string row) => [.. Word().Matches(row).Select(CellOf)];

    /// <summary>A row goes on for as long as a quoted cell is open. If the cell never closes, the row is one line.</summary>
    public static int LinesInRow(string[] lines, int first, char separator)
    {
        if (!HasOddQuotes(lines[first]) || !QuotesCell(lines[first], separator))
        {
            return 1;
        }

        int end = Math.Min(lines.Length, first + MaxLinesInCell);
        for (int last = first + 1; last < end; last++)
        {
            if (HasOddQuotes(lines[last]))
            {
                return last - first + 1;
            }
        }

        return 1;
    }

    private static string CellOf(Match word) => word.Groups["cell"].Value;

    private static bool HasOddQuotes(string text) => text.AsSpan().Count('"') % 2 == 1;

    /// <summary>A quote that does not open a cell is only a character, such as the sign for arc seconds.</summary>
    private static bool QuotesCell(string row, char separator) =>
        row.Split(separator).Any(cell => cell.TrimStart(' ').StartsWith('"'));

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"\A *[#%]+")]
    private static partial Regex CommentSign();

    [GeneratedRegex("\"(?<cell>[^\"]*)\"|(?<cell>\\S+)")]
    private static partial Regex Word();

    /// <summary>A word in brackets belongs to the name before it.</summary>
    [GeneratedRegex(@"""(?<cell>[^""]*)""|(?<cell>\S+( [\[(][^\[\]()]{0,80}[\])](?!\S))*)")]
    private static partial Regex NameWithUnit();
}
