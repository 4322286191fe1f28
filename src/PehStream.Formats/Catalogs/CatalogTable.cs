using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Turns a catalog into an observation: of distances if it has a unit for them, and otherwise of brightnesses.</summary>
internal sealed class CatalogTable(TextTable table, EventColumns columns, TableOptions options, DistanceUnit? unit)
{
    private const string SelectionAdvice =
        "This looks like a GWOSC catalog, which is complete to no distance, so this rate is too low or rests on few events. "
        + "`Selection` lvk allows for the mergers that the searches missed.";

    private readonly List<string> _notes = [];

    public Observation ToObservation(Settings defaults)
    {
        Settings settings = TableSettings.For(options, defaults, marks: null, _notes);
        var rows = new EventRows(table, columns, options);
        double scale = unit?.Mpc ?? 1;
        (CatalogSelection? selection, LiveTime liveTime) = SelectionAndLiveTime(rows, scale);
        List<int> used = selection is { Runs: [{ HasDates: true }, ..] } ? rows.AnyWithin(liveTime) : rows.Within(liveTime);

        List<CatalogEvent> events =
            used.ConvertAll(row => new CatalogEvent(rows.TimeGps(row), scale * rows.Value(row), rows.Name(row)));
        CheckRepeats(events, used);
        NoteColumns(rows.Format);

        Observation catalog = unit is null
            ? new Observation.OfBrightnesses(events, table.Columns[columns.Value], liveTime, settings)
            : new Observation.OfDistances(events, liveTime, settings) { Selection = selection };
        return catalog with
        {
            Rows = rows.Counts(used.Count),
            Notes = _notes,
            Warnings = unit is not null && selection is null && CatalogRows.IsFromGwosc(table) ? [SelectionAdvice] : [],
            HasAssumedLiveTime = !options.GivesLiveTime && selection is null,
        };
    }

    private static int? FirstRepeat(List<CatalogEvent> events)
    {
        HashSet<CatalogEvent> seen = [];
        for (int i = 0; i < events.Count; i++)
        {
            if (!seen.Add(events[i]))
            {
                return i;
            }
        }

        return null;
    }

    private (CatalogSelection? Selection, LiveTime LiveTime) SelectionAndLiveTime(EventRows rows, double unitMpc)
    {
        LiveTime Own() => TableLiveTime.For(options, columns.Kind, rows.Wanted.ConvertAll(rows.TimeGps), _notes);
        if (options.Runs is not { } runs)
        {
            return (null, Own());
        }

        if (options is { StartGps: not null, GivesLiveTime: false })
        {
            throw new InputException("`StartGps` cannot move or cut the runs of `Selection`. Pick them with `ObservingRuns`.");
        }

        return runs.For(CatalogRows.Of(table, rows, unitMpc), options.GivesLiveTime ? Own() : null, _notes);
    }

    /// <summary>Joined catalogs repeat events. Without names, rounded times and sizes may also agree by chance.</summary>
    private void CheckRepeats(List<CatalogEvent> events, List<int> rows)
    {
        if (FirstRepeat(events) is not { } repeat)
        {
            return;
        }

        string problem = $"{table.Name}, line {table.Rows[rows[repeat]].Line} repeats the time and size of another row.";
        if (!string.IsNullOrEmpty(events[repeat].Name))
        {
            throw new InputException($"{problem} Give each event once.");
        }

        _notes.Add($"{problem} They are taken for two events.");
    }

    private void NoteColumns(TimeFormat format)
    {
        string times = Spelling.Quote(table.Columns[columns.Time]);
        string sizes = Spelling.Quote(table.Columns[columns.Value]);
        string inUnit = unit is null ? "" : $" in {unit.Name}";
        _notes.Add($"Times are read from {times} as {format.ToString().ToUpperInvariant()}, and sizes from {sizes}{inUnit}.");
    }
}
