using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads a table of triggers or a catalog, and accounts for every row.</summary>
internal sealed class EventTable(TextTable table, EventColumns columns, TableOptions options, TableMarks? marks)
{
    private readonly List<string> _notes = [];

    public static Observation Read(string path, TableOptions options, Settings defaults)
    {
        List<string> notes = [];
        string text = TextFile.Read(path, TextTable.MaxMegabytes, notes.Add);
        Observation observation = Parse(text, TextFile.Describe(path), options, defaults);
        return observation with { Notes = [.. notes, .. observation.Notes] };
    }

    public static Observation Parse(string text, string name, TableOptions options, Settings defaults)
    {
        (TableMarks? marks, text) = TableMarks.Split(text, name);
        TextTable table = TextTable.Parse(text, name, cells => EventColumns.Find(cells, options) is not null)
            ?? throw EventColumns.Missing(name, TextTable.GuessColumns(text), options);
        EventColumns columns = EventColumns.Find(table.Columns, options)
            ?? throw EventColumns.Missing(name, table.Columns, options);

        DistanceUnit? unit = columns.Kind == EventKind.Distance ? DistanceUnit.Of(table.Columns[columns.Value], text) : null;

        // Marks speak of triggers only.
        marks = columns.Kind == EventKind.Trigger ? marks : null;
        return new EventTable(table, columns, options, marks).ToObservation(defaults, unit);
    }

    private Observation ToObservation(Settings defaults, DistanceUnit? unit)
    {
        Settings settings = TableSettings.For(options, defaults, marks, _notes);
        bool isTriggers = columns.Kind == EventKind.Trigger;
        (double?[] times, TimeFormat format) = TimeColumn.Read(
            table, columns.Time, options.TimeFormat ?? (isTriggers ? TimeFormat.Gps : null));
        double?[] values = NumberColumn.Read(table, columns.Value);
        double?[]? snrs = isTriggers ? Numbers("snr") : null;
        bool[][] conditions = [.. options.Conditions.Select(condition => RowCondition.Test(table, condition))];

        List<int> latest = LatestVersions();
        List<int> valued = latest.FindAll(i =>
            times[i] is not null && (snrs is null ? values[i] > 0 : values[i] is not null && snrs[i] is not null));
        List<int> wanted = valued.FindAll(i => conditions.All(passes => passes[i]));
        double?[]? ids = isTriggers ? Numbers("id") : null;
        LiveTime live = MarkedLiveTime(valued, ids, times)
            ?? TableLiveTime.For(options, columns.Kind, wanted.ConvertAll(i => times[i]!.Value), _notes);
        List<int> used = [.. wanted.Where(i => live.Contains(times[i]!.Value)).OrderBy(i => (times[i], values[i]))];
        if (used.Count == 0 && wanted.Count > 0)
        {
            throw new InputException(
                $"No event of {table.Name} lies in the live time. The first is at GPS {times[wanted[0]]}: "
                    + "check the segments and `TimeFormat`.");
        }

        var rows = new RowCounts(
            used.Count,
            latest.Count - valued.Count,
            wanted.Count - used.Count,
            valued.Count - wanted.Count,
            table.Rows.Count - latest.Count,
            table.CommentedOut);
        if (snrs is not null)
        {
            Observation triggers = Triggers(used, ids, i => (times[i]!.Value, snrs[i]!.Value, values[i]!.Value), live, settings)
                .ForItsInput();
            HashSet<long> IdsOf(List<int> rows) => [.. rows.Select(i => ids?[i]).OfType<double>().Select(id => (long)id)];
            IEnumerable<string> holes = ids is null ? [] : TriggerIds.Warnings(IdsOf(valued), IdsOf(wanted), marks);
            return triggers with
            {
                Rows = rows,
                Notes = [.. _notes, .. triggers.Notes],
                Warnings = [.. marks?.Warnings() ?? [], .. holes],
            };
        }

        string quantity = table.Columns[columns.Value];
        int? names = NameColumn();
        List<CatalogEvent> events = used.ConvertAll(i => new CatalogEvent(
            times[i]!.Value, (unit?.Mpc ?? 1) * values[i]!.Value, names is { } n ? table.Rows[i].Cells[n] : null));
        CheckRepeats(events, used);
        _notes.Add(
            $"Times are read from {Spelling.Quote(table.Columns[columns.Time])} as {format.ToString().ToUpperInvariant()}, "
                + $"and sizes from {Spelling.Quote(quantity)}{(unit is null ? "" : $" in {unit.Name}")}.");
        Observation catalog = unit is null
            ? new Observation.OfBrightnesses(events, quantity, live, settings)
            : new Observation.OfDistances(events, live, settings);
        return catalog with { Rows = rows, Notes = _notes, HasAssumedLiveTime = !options.GivesLiveTime };
    }

    /// <summary>Null if there are no marks, or if the user gave a live time in their place.</summary>
    private LiveTime? MarkedLiveTime(List<int> rows, double?[]? ids, double?[] times)
    {
        if (marks is null || options.GivesLiveTime)
        {
            return null;
        }

        if (options.StartGps is not null)
        {
            throw new InputException(
                $"{table.Name} has its live time in its marks. To replace it, `StartGps` needs `DurationSeconds`.");
        }

        int? earliest = rows.Cast<int?>().MinBy(row => times[row!.Value]);
        return marks.LiveTimeFor(earliest is { } row && ids?[row] is { } id ? ((long)id, times[row]!.Value) : null, _notes);
    }

    /// <summary>Joined catalogs repeat events. Without names, rounded times and sizes may also agree by chance.</summary>
    private void CheckRepeats(List<CatalogEvent> events, List<int> rows)
    {
        HashSet<CatalogEvent> seen = [];
        if (events.FindIndex(each => !seen.Add(each)) is >= 0 and int repeat)
        {
            string problem = $"{table.Name}, line {table.Rows[rows[repeat]].Line} repeats the time and size of another row.";
            _notes.Add(events[repeat].Name is { Length: > 0 }
                ? throw new InputException($"{problem} Give each event once.")
                : $"{problem} They are taken for two events.");
        }
    }

    private double?[]? Numbers(string name) =>
        ColumnNames.Find(table.Columns, name) is { } column ? NumberColumn.Read(table, column) : null;

    private int? NameColumn() => ColumnNames.Find(table.Columns, "commonName", "name", "event", "grb");

    /// <summary>Only a table with versions has one event in several rows. Elsewhere, equal names are different events.</summary>
    private List<int> LatestVersions()
    {
        IEnumerable<int> all = Enumerable.Range(0, table.Rows.Count);
        return NameColumn() is { } names && Numbers("version") is { } versions
            ?
            [
                .. all.GroupBy(i => table.Rows[i].Cells[names] is { Length: > 0 } name ? name : $"#{i}")
                    .Select(rows => rows.MaxBy(i => versions[i])),
            ]
            : [.. all];
    }

    private Observation.OfTriggers Triggers(
        List<int> used, double?[]? ids, Func<int, (double Gps, double Snr, double Sigma)> read, LiveTime live, Settings settings)
    {
        double?[]? labels = Numbers("injection_id");
        if (used.Count > 0 && SampleClock.RateHz * (Numbers("tend")?[used[0]] - Numbers("tstart")?[used[0]]) is { } window
            && Math.Abs(window - settings.Search.WindowSamples) > 2)
        {
            throw new InputException(
                $"The triggers in {table.Name} have a window of {window:F0} samples, "
                    + $"but search.window is {settings.Search.WindowSamples}. "
                    + "Give their settings with `Configuration` RUN/run.json or `Overrides`.");
        }

        List<ObservedTrigger> triggers =
        [
            .. used.Select(
                (row, order) =>
                    new ObservedTrigger(
                        (long)(ids?[row] ?? order + 1), read(row).Gps, read(row).Snr, read(row).Sigma, labels?[row] > 0)),
        ];
        TriggerIds.CheckUnique(triggers.Select(trigger => trigger.Id), table.Name);
        return new Observation.OfTriggers(triggers, live, settings) { HasLabels = labels is not null };
    }
}
