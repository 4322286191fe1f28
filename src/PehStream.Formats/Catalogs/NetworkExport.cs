using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Feeds;
using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>Turns a network's export into an observation. The marks have its live time and its background.</summary>
internal static class NetworkExport
{
    /// <summary>Whether a header is that of the events or the catalog.</summary>
    public static bool IsEventHeader(string[] columns) => columns.Contains("rank") && columns.Contains("live_ifos");

    public static InputException NeedsMarks(string name) => new(
        $"{name} is from a network, whose fit needs its live time and its time slides. "
            + "Export the events with `marks`, in any format but HDF5, or fit the run's folder.");

    public static Observation Read(TableFile file, TableOptions options, TableMarks marks)
    {
        string name = file.Name;
        if (options is not { TimeColumn: null, AmplitudeColumn: null, DistanceColumn: null, Conditions: [], StartGps: null }
            || options is not { DistanceUnit: null, DuplicateSeconds: null, GivesLiveTime: false })
        {
            throw new InputException(
                $"{name} is from a network, and its time slides hold only for all its events in their own live time. "
                    + "Leave out `Conditions`, `DurationSeconds`, `SegmentFiles`, `StartGps` and the names of columns.");
        }

        List<string> notes = [];
        Settings settings = TableSettings.For(options, marks.Settings, marks, notes) with { StartGps = marks.Settings.StartGps };
        NetworkEvent[] events = [.. marks.Messages.OfType<FeedMessage.Announced>().Select(message => message.Event)];

        // Only in CSV and Parquet are the rows of the events' own table not messages.
        if (events.Length == 0)
        {
            events = [.. RowsOf(file.OnlySound(IsEventHeader), settings)];
        }

        TriggerIds.CheckUnique(events.Select(each => each.Id), name, rowName: "event");
        if (Array.Find(events, each => DetectorSet.Parse(each.LiveIfos, settings.Ifos) is null) is { } stray)
        {
            throw new InputException($"{name}: the live_ifos of event {stray.Id} are not detectors of the run.");
        }

        HashSet<long> ids = [.. events.Select(each => each.Id)];

        // The live time is the marks', so the events must start where those do.
        HashSet<long> expected = marks.FirstCertainId <= marks.LastId ? [marks.FirstCertainId, .. ids] : ids;
        return Gather(events, marks, name).ToObservation(marks.Settings) with
        {
            Settings = settings,
            Notes = notes,
            Warnings = [.. marks.Warnings(), .. TriggerIds.Warnings(expected, ids, marks)],
        };
    }

    private static MarkedEvents Gather(NetworkEvent[] events, TableMarks marks, string name)
    {
        FeedMessage.Slid[] slides = [.. marks.Messages.OfType<FeedMessage.Slid>().OrderBy(message => message.TimeGps)];
        if (slides.Length == 0 && marks.LastId > 0)
        {
            throw NeedsMarks(name);
        }

        var gathered = new MarkedEvents();
        gathered.Add(events.OrderBy(each => each.TimeGps));
        Array.ForEach(slides, gathered.Add);
        foreach (FeedMessage.LiveMark mark in marks.Messages.OfType<FeedMessage.LiveMark>().OrderBy(mark => mark.TimeGps))
        {
            gathered.Add(mark);
        }

        return gathered;
    }

    private static IEnumerable<NetworkEvent> RowsOf(InputTable? table, Settings settings)
    {
        Table<NetworkEvent> columns = NetworkTables.EventsOf(settings);
        foreach (int row in table?.Rows ?? [])
        {
            var json = new JsonObject();
            foreach (ColumnHeading heading in columns.Headings)
            {
                json[heading.Name] = CellOf(table!, row, heading);
            }

            NetworkEvent found = columns.Read(json);
            yield return found.FaultOfNumbers() is { } fault
                ? throw new InputException($"{table!.Name}, {table.PlaceOf(row)}: {fault}")
                : found;
        }
    }

    private static JsonValue? CellOf(InputTable table, int row, ColumnHeading heading)
    {
        int column = Array.FindIndex(table.Columns, each => each.Name == heading.Name);
        if (column < 0)
        {
            throw new InputException($"{table.Name} lacks the column '{heading.Name}' of its network's events.");
        }

        string cell = table.TextAt(row, column);
        Type? optional = Nullable.GetUnderlyingType(heading.CellType);
        if (optional is not null && NumberColumn.IsBlank(cell))
        {
            return null;
        }

        double Number() => NumberColumn.Parse(cell) ?? throw table.Error(row, column, "is not a number. Export it again.");

        return Type.GetTypeCode(optional ?? heading.CellType) switch
        {
            TypeCode.String => JsonValue.Create(cell),
            TypeCode.Boolean => JsonValue.Create(cell.Equals("true", StringComparison.OrdinalIgnoreCase)),
            TypeCode.Int64 => JsonValue.Create((long)Number()),
            _ => JsonValue.Create(Number()),
        };
    }
}
