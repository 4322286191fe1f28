using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace PehStream.Formats.Tables;

/// <summary>Splits one record of a table into cells.</summary>
internal static partial class CellSplitter
{
    private const int MaxLinesInCell = 100;

    /// <summary>A line's cells under the first separator by which they pass a test. A header may be commented out.</summary>
    public static (char Separator, string[] Columns)? AsHeader(string line, Func<string[], bool> isHeader)
    {
        line = WithoutCommentSign(line);
        foreach (char separator in "\t|;,")
        {
            if (line.Contains(separator, StringComparison.Ordinal) && Split(line, separator) is var cells && isHeader(cells))
            {
                return (separator, cells);
            }
        }

        string[][] aligned = [WideGap().Split(line.Trim()), Words(line)];
        return aligned.FirstOrDefault(isHeader) is { } columns ? (' ', columns) : null;
    }

    /// <summary>The line with a leading comment sign blanked, so that columns stay aligned.</summary>
    public static string WithoutCommentSign(string line) => CommentSign().Replace(line, sign => new string(' ', sign.Length));

    public static string[] Split(string record, char separator)
    {
        if (!record.Contains('"', StringComparison.Ordinal)
            || !QuotesCell(record, separator)
            || record.AsSpan().Count('"') % 2 == 1)
        {
            return record.Split(separator, StringSplitOptions.TrimEntries);
        }

        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All })
            .FromText(record);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    /// <summary>The cells between white space, where quotes keep one together.</summary>
    public static string[] Words(string record) => [.. Word().Matches(record).Select(word => word.Groups["cell"].Value)];

    /// <summary>The record that starts on a line, which goes on for as long as a quoted cell is open.</summary>
    public static string JoinQuotedLines(string[] lines, ref int index, char separator)
    {
        int quotes = lines[index].AsSpan().Count('"'), first = index;
        for (
            int last = first + 1;
            quotes % 2 == 1 && QuotesCell(lines[first], separator) && last < Math.Min(lines.Length, first + MaxLinesInCell);
            last++)
        {
            if ((quotes += lines[last].AsSpan().Count('"')) % 2 == 0)
            {
                index = last;
            }
        }

        return string.Join('\n', lines[first..(index + 1)]);
    }

    /// <summary>A quote that does not open a cell is only a character, such as the sign for arc seconds.</summary>
    private static bool QuotesCell(string record, char separator) =>
        record.Split(separator).Any(cell => cell.TrimStart(' ').StartsWith('"'));

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"\A *[#%]+")]
    private static partial Regex CommentSign();

    [GeneratedRegex("\"(?<cell>[^\"]*)\"|(?<cell>\\S+)")]
    private static partial Regex Word();
}
