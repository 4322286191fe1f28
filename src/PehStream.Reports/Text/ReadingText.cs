using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Reports.Text;

/// <summary>Says which columns, units and time format a fit took from a table, and the dates that came of them.</summary>
internal static class ReadingText
{
    public static IEnumerable<string> Lines(TableReading? reading)
    {
        if (reading is null)
        {
            yield break;
        }

        string title = reading.Title is null ? "" : $", table {Spelling.Quote(reading.Title)}";
        string unit = reading.Unit is null ? "" : $" in {Spelling.Quote(reading.Unit)[1..^1]}";
        string assumed = reading.IsUnitAssumed ? " (assumed)" : "";
        string times = $"times from {Spelling.Quote(reading.TimeColumn)} as {reading.TimeFormatName}";
        string sizes = $"{reading.Quantity} from {Spelling.Quote(reading.ValueColumn)}{unit}{assumed}";
        yield return $"Read as {reading.FileFormat}{title}: {times}, and {sizes}.";
        if (reading.Events is { } events)
        {
            string Moment(double gps) => UtcOf(reading, gps) is { } utc ? $"{utc} UTC" : $"GPS {gps:0.###}";
            yield return $"The first event is at {Moment(events.StartGps)}, and the last at {Moment(events.EndGps)}.";
        }
    }

    public static JsonObject ToJson(TableReading reading) => new()
    {
        ["format"] = reading.FileFormat,
        ["name"] = reading.Title,
        ["time_column"] = reading.TimeColumn,
        ["time_format"] = reading.TimeFormat ?? reading.TimeFormatName,
        ["value_column"] = reading.ValueColumn,
        ["quantity"] = reading.Quantity,
        ["unit"] = reading.Unit,
        ["unit_assumed"] = reading.IsUnitAssumed,
        ["first_gps"] = reading.Events?.StartGps,
        ["last_gps"] = reading.Events?.EndGps,
        ["first_utc"] = UtcOf(reading, reading.Events?.StartGps),
        ["last_utc"] = UtcOf(reading, reading.Events?.EndGps),
    };

    private static string? UtcOf(TableReading reading, double? gps) => reading.HasDates && gps is { } known
        ? GpsTime.ToUtcText(known)
        : null;
}
