using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Reads an IPAC table: keywords after backslashes, then names, types, units and nulls between bars, then aligned rows.
/// </summary>
internal static class IpacTable
{
    private const int MaxHeaderLines = 4;
    private const int UnitsLine = 2;
    private const int NullsLine = 3;

    /// <summary>HEASARC's tables and Markdown start with bars too, but have them in every row.</summary>
    public static bool Matches(string[] lines)
    {
        int first = Array.FindIndex(lines, line => !IsAboveHeader(line));
        if (first < 0 || !lines[first].StartsWith('|') || lines[first].AsSpan().Count('|') < 3)
        {
            return false;
        }

        string[] barred = [.. lines.Skip(first).TakeWhile(line => line.StartsWith('|')).Take(MaxHeaderLines + 1)];
        string? row = lines.Skip(first + barred.Length).FirstOrDefault(line => !string.IsNullOrWhiteSpace(line));
        return row is null
            ? barred.Length > 1 && !barred[1].Any(char.IsAsciiDigit)
            : barred.Length <= MaxHeaderLines && row.StartsWith(' ') && !row.Contains('|', StringComparison.Ordinal);
    }

    public static InputTable Parse(string[] lines, string name)
    {
        int first = Array.FindIndex(lines, line => !IsAboveHeader(line));
        string[] header = [.. lines.Skip(first).TakeWhile(line => line.StartsWith('|')).Select(line => line.TrimEnd())];
        int[] bars = BarsOf(header[0]);
        if (Array.FindIndex(header, line => !BarsOf(line).SequenceEqual(bars)) is >= 0 and var askew)
        {
            throw new InputException(
                $"{name}, line {first + askew + 1} has its bars elsewhere than the line of names. Line them up.");
        }

        FixedColumn ColumnOf(int leftBar, int rightBar)
        {
            string Cell(int line) => line < header.Length ? header[line][(leftBar + 1)..rightBar].Trim() : "";
            return new FixedColumn(Cell(0).Trim('-'), leftBar + 1, rightBar)
            {
                Unit = Cell(UnitsLine).Trim('-'),
                Null = Cell(NullsLine),
            };
        }

        FixedColumn[] columns = [.. bars.Zip(bars.Skip(1), ColumnOf)];
        InputTable table = FixedWidthRows.Read(lines, first + header.Length, columns, name);
        return table with { Remarks = [.. lines.Take(first).Select(RemarkOf)] };
    }

    private static bool IsAboveHeader(string line) => line.StartsWith('\\') || string.IsNullOrWhiteSpace(line);

    private static int[] BarsOf(string line) => [.. Enumerable.Range(0, line.Length).Where(at => line[at] == '|')];

    private static string RemarkOf(string line) =>
        string.Join(" = ", line.TrimStart('\\').Split('=', 2).Select(part => part.Trim().Trim('\'', '"')));
}
