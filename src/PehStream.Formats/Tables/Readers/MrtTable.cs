using System.Globalization;
using System.Text.RegularExpressions;
using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Reads a machine-readable table of the AAS journals and the CDS: a byte-by-byte description, notes, and then the rows.
/// </summary>
internal static partial class MrtTable
{
    private const int MaxLinesAboveDescription = 2000;

    /// <summary>The first words of an explanation say what the column is.</summary>
    private const int MaxExplanationChars = 500;

    public static bool Matches(string[] lines) => lines.Take(MaxLinesAboveDescription).Any(IsOpening);

    public static InputTable Parse(string[] lines, string name)
    {
        int opening = Array.FindIndex(lines, IsOpening);
        int lastRule = Array.FindLastIndex(lines, IsRule);
        if (lines.Count(IsOpening) > 1 || lines.Any(line => line.StartsWith("(End)", StringComparison.Ordinal)))
        {
            throw new InputException(
                $"{name} is a ReadMe, which describes other files. Fetch the table from VizieR as a VOTable, FITS or text.");
        }

        int first = Array.FindIndex(lines, opening, ColumnLine().IsMatch);
        int end = first < 0 ? -1 : Array.FindIndex(lines, first, IsRule);
        if (end < 0)
        {
            throw new InputException($"{name} has no list of columns, between rules, in its byte-by-byte description.");
        }

        InputTable table = FixedWidthRows.Read(lines, lastRule + 1, ColumnsOf(lines, first, end, name), name);
        return table with { Remarks = [.. lines[..opening], .. lines[end..lastRule]] };
    }

    private static bool IsOpening(string line) => line.StartsWith("Byte-by-byte Description", StringComparison.OrdinalIgnoreCase);

    private static bool IsRule(string line) =>
        line.Length > 20 && !line.AsSpan().TrimEnd().ContainsAnyExcept('-', '=') && line[0] != ' ';

    private static List<FixedColumn> ColumnsOf(string[] lines, int first, int end, string name)
    {
        List<FixedColumn> columns = [];
        for (int i = first; i < end; i++)
        {
            Match match = ColumnLine().Match(lines[i]);
            if (match.Success)
            {
                columns.Add(ColumnOf(match, $"{name}, line {i + 1}"));
            }
            else if (columns[^1].Description.Length < MaxExplanationChars)
            {
                columns[^1] = columns[^1] with { Description = $"{columns[^1].Description} {lines[i].Trim()}".Trim() };
            }
        }

        return columns;
    }

    private static FixedColumn ColumnOf(Match match, string place)
    {
        int Byte(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        int lastByte = Byte("last");
        int firstByte = match.Groups["first"].Success ? Byte("first") : lastByte;
        if (firstByte < 1 || lastByte < firstByte)
        {
            throw new InputException($"{place} has a column from byte {firstByte} to byte {lastByte}. Mend its bytes.");
        }

        return new FixedColumn(match.Groups["label"].Value, firstByte - 1, lastByte)
        {
            Unit = VizierColumns.UnitOf(match.Groups["unit"].Value),
            Description = match.Groups["explanation"].Value.Trim(),
            Null = match.Groups["null"].Value,
        };
    }

    /// <summary>
    /// Bytes, format, unit and label. The explanation may start with a range, and with ?= and what stands for null.
    /// </summary>
    [GeneratedRegex(
        @"\A *((?<first>[0-9]{1,5}) ?- *)?(?<last>[0-9]{1,5}) +[0-9]*[AIFED][0-9.]+ +(?<unit>\S+) +(?<label>\S+) *"
            + @"\*?([\[\]][^\[\]]*[\[\]])?[-+=]* ?(\?(=(?<null>\S+))?)?(?<explanation>.*)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex ColumnLine();
}
