using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads live time: start and end in GPS seconds, perhaps with a duration after them and an index before.</summary>
internal static class SegmentList
{
    public static List<Segment> Read(string path) => Parse(TextFile.Read(path, NumberRows.MaxMegabytes), TextFile.Describe(path));

    public static List<Segment> Parse(string text, string name)
    {
        TextTable table = NumberRows.Parse(text, name, "a start and an end in GPS seconds");
        int numbers = table.Rows[0].Cells.Count(cell => NumberColumn.Parse(cell) is not null);
        int firstNumber = Array.FindIndex(table.Rows[0].Cells, cell => NumberColumn.Parse(cell) is not null);
        int? namedStart = ColumnNames.Find(table.Columns, "start", "gps_start", "start_gps", "start_time", "tstart");
        int? namedEnd = ColumnNames.Find(table.Columns, "end", "stop", "gps_end", "end_gps", "gps_stop", "end_time", "tend");
        bool isNamed = namedStart is not null && namedEnd is not null;
        if (numbers < 2 || (numbers > 4 && !isNamed))
        {
            throw new InputException(
                $"{name} has {numbers} columns of numbers. A segment list has start, end and perhaps duration.");
        }

        int start = isNamed ? namedStart!.Value : firstNumber + (numbers == 4 ? 1 : 0),
            end = isNamed ? namedEnd!.Value : start + 1;
        int? duration = isNamed ? ColumnNames.Find(table.Columns, "duration") : numbers > 2 ? end + 1 : null;
        double?[] starts = TimeColumn.Read(table, start, TimeFormat.Gps).Gps,
            ends = TimeColumn.Read(table, end, TimeFormat.Gps).Gps;
        double?[]? durations = duration is null ? null : NumberColumn.Read(table, duration.Value);
        return
        [
            .. table.Rows.Select(
                (row, i) =>
                    (starts[i], ends[i]) switch
                    {
                        (null, _) => throw table.Error(row, start, "is not a GPS time."),
                        (_, null) => throw table.Error(row, end, "is not a GPS time."),
                        var (from, to) when to < from => throw table.Error(
                            row, end, "is before the segment's start. The columns are start, end and duration."),
                        var (from, to) when Math.Abs(to - from - durations?[i] ?? 0) > 1 => throw table.Error(
                            row,
                            duration!.Value,
                            $"is not the end less the start, {to - from}. The columns are start, end and duration."),
                        var (from, to) => new Segment(from.Value, to.Value),
                    }),
        ];
    }
}
