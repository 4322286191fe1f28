using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>Turns a table of triggers into an observation, with the live time and settings of its marks if it has any.</summary>
internal sealed class TriggerTable(TableFile file, InputTable table, EventColumns columns, TableOptions options, Doubts doubts)
{
    private readonly TableLiveTime _live = new(file, options, doubts);

    public Observation ToObservation(TableMarks? marks, Settings defaults)
    {
        if (options.DuplicateSeconds is not null)
        {
            throw new InputException(
                "`DuplicateSeconds` is for catalogs. The fits of triggers expect all that the search found.");
        }

        marks ??= TableMarks.InMetadata(table);
        Settings settings = TableSettings.For(options, defaults, marks, doubts.Notes);
        var sizes = new EventSizes(NumberColumn.Read(table, columns.Value), "triggers", "sigma");
        var rows = new EventRows(table, columns, sizes, _live.Hints with { Usual = TimeFormat.Gps }, options, doubts);
        double?[]? ids = NumberColumn.ReadIfPresent(table, "id");
        LiveTime liveTime = marks is null || _live.IsGiven ? GivenLiveTime(rows) : MarkedLiveTime(marks, rows, ids);
        List<int> used = rows.Within(liveTime);

        double?[]? injectionIds = NumberColumn.ReadIfPresent(table, "injection_id");
        if (used.Count > 0)
        {
            CheckWindow(used[0], settings.Search);
            CheckOneDetector(used);
        }

        List<ObservedTrigger> triggers = [];
        foreach (int row in used)
        {
            long id = (long)(ids?[row] ?? triggers.Count + 1);
            bool isMatched = injectionIds?[row] > 0;
            triggers.Add(new ObservedTrigger(id, rows.TimeGps(row), rows.Snr(row), rows.Value(row), isMatched));
        }

        TriggerIds.CheckUnique(triggers.Select(trigger => trigger.Id), table.Name);
        Observation observation =
            new Observation.OfTriggers(triggers, liveTime, settings) { HasLabels = injectionIds is not null }.ForItsInput();
        doubts.Warnings.AddRange(marks?.Warnings() ?? []);
        doubts.Warnings.AddRange(
            ids is null ? [] : TriggerIds.Warnings(IdsOf(rows.Complete, ids), IdsOf(rows.Wanted, ids), marks));
        if (_live.IsGiven || marks?.StatedLiveSeconds is not null)
        {
            doubts.Warnings.AddRange(LiveTimeCheck.Warnings(liveTime, rows, used, _live.HasSegments));
        }

        return observation with { Rows = rows.Counts(used.Count), Reading = rows.ReadingOf(file, used) };
    }

    private static HashSet<long> IdsOf(List<int> rows, double?[] ids) =>
        [.. rows.Select(row => ids[row]).OfType<double>().Select(id => (long)id)];

    /// <summary>Null if there is no trigger, or if the earliest has no id.</summary>
    private static (long Id, double Gps)? EarliestTrigger(EventRows rows, double?[]? ids)
    {
        if (ids is null || rows.Complete.Count == 0)
        {
            return null;
        }

        int earliest = rows.Complete.MinBy(rows.TimeGps);
        return ids[earliest] is { } id ? ((long)id, rows.TimeGps(earliest)) : null;
    }

    private LiveTime GivenLiveTime(EventRows rows) => _live.IsGiven
        ? _live.Around(rows.Wanted.ConvertAll(rows.TimeGps))
        : throw new InputException(
            "A rate needs the live time. Give `DurationSeconds` or `SegmentFiles`, or export the triggers with `marks`.");

    private LiveTime MarkedLiveTime(TableMarks marks, EventRows rows, double?[]? ids)
    {
        if (options.StartGps is not null)
        {
            throw new InputException(
                $"{table.Name} has its live time in its marks. To replace it, `StartGps` needs `DurationSeconds`.");
        }

        (long Id, double Gps)? earliest = EarliestTrigger(rows, ids);
        if (marks.StatedLiveSeconds is not { } seconds)
        {
            return marks.LiveTimeFor(earliest, doubts.Notes);
        }

        doubts.Notes.Add("The live time and the settings are the export's own. It does not say where any gaps were.");
        double? startGps = earliest is null or { Id: 1 } ? marks.Settings.StartGps : null;
        return _live.Placed(seconds, startGps, rows.Complete.ConvertAll(rows.TimeGps));
    }

    /// <summary>A trigger's start and end, if the table has them, show the window of the search that found it.</summary>
    private void CheckWindow(int row, SearchSettings search)
    {
        double? endGps = NumberColumn.ReadIfPresent(table, "tend")?[row];
        double? startGps = NumberColumn.ReadIfPresent(table, "tstart")?[row];
        if (endGps is null || startGps is null)
        {
            return;
        }

        TriggerWindow.Check(endGps.Value - startGps.Value, search, table.Name);
    }

    private void CheckOneDetector(List<int> used)
    {
        if (table.Find("ifo") is { } ifo && used.DistinctBy(row => table.TextAt(row, ifo)).Count() > 1)
        {
            throw NetworkExport.NeedsMarks(table.Name);
        }
    }
}
