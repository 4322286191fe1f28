using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads live time: start and end in GPS seconds, perhaps with a duration after them and an index before.</summary>
internal static class SegmentList
{
    private const string ColumnsHint = "The columns are start, end and duration.";

    /// <summary>An index, the start, the end and the duration.</summary>
    private const int MaxUnnamedColumns = 4;

    private const double DurationToleranceSeconds = 1;

    public static List<Segment> Read(string path) => Parse(TextFile.Read(path, NumberRows.MaxMegabytes), TextFile.Describe(path));

    public static List<Segment> Parse(string text, string name)
    {
        TextTable table = NumberRows.Parse(text, name, "a start and an end in GPS seconds");
        (int startColumn, int endColumn, int? durationColumn) = FindColumns(table);
        double?[] startsGps = TimeColumn.Read(table, startColumn, TimeFormat.Gps).Gps;
        double?[] endsGps = TimeColumn.Read(table, endColumn, TimeFormat.Gps).Gps;
        double?[]? durationsSeconds = durationColumn is null ? null : NumberColumn.Read(table, durationColumn.Value);

        List<Segment> segments = [];
        foreach ((int i, TextRow row) in table.Rows.Index())
        {
            double startGps = startsGps[i] ?? throw table.Error(row, startColumn, "is not a GPS time.");
            double endGps = endsGps[i] ?? throw table.Error(row, endColumn, "is not a GPS time.");
            if (endGps < startGps)
            {
                throw table.Error(row, endColumn, $"is before the segment's start. {ColumnsHint}");
            }

            double seconds = endGps - startGps;
            if (durationsSeconds?[i] is { } statedSeconds && Math.Abs(seconds - statedSeconds) > DurationToleranceSeconds)
            {
                throw table.Error(row, durationColumn!.Value, $"is not the end less the start, {seconds}. {ColumnsHint}");
            }

            segments.Add(new Segment(startGps, endGps));
        }

        return segments;
    }

    /// <summary>By name if the header has both a start and an end, and otherwise by position.</summary>
    private static (int Start, int End, int? Duration) FindColumns(TextTable table)
    {
        string[] firstRow = table.Rows[0].Cells;
        int numbers = firstRow.Count(NumberColumn.IsNumber);
        int? namedStart = ColumnNames.Find(table.Columns, "start", "gps_start", "start_gps", "start_time", "tstart");
        int? namedEnd = ColumnNames.Find(table.Columns, "end", "stop", "gps_end", "end_gps", "gps_stop", "end_time", "tend");
        bool isNamed = namedStart is not null && namedEnd is not null;
        if (numbers < 2 || (numbers > MaxUnnamedColumns && !isNamed))
        {
            throw new InputException(
                $"{table.Name} has {numbers} columns of numbers. A segment list has start, end and perhaps duration.");
        }

        if (isNamed)
        {
            return (namedStart!.Value, namedEnd!.Value, ColumnNames.Find(table.Columns, "duration"));
        }

        bool hasIndex = numbers == MaxUnnamedColumns;
        bool hasDuration = numbers > 2;
        int firstNumber = Array.FindIndex(firstRow, NumberColumn.IsNumber);
        int start = hasIndex ? firstNumber + 1 : firstNumber;
        int end = start + 1;
        return (start, end, hasDuration ? end + 1 : null);
    }
}
