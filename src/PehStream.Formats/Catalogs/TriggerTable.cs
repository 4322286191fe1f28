using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>Turns a table of triggers into an observation, with the live time and settings of its marks if it has any.</summary>
internal sealed class TriggerTable(TextTable table, EventColumns columns, TableOptions options, TableMarks? marks)
{
    private readonly List<string> _notes = [];

    public Observation ToObservation(Settings defaults)
    {
        Settings settings = TableSettings.For(options, defaults, marks, _notes);
        var rows = new EventRows(table, columns, options);
        double?[]? ids = NumberColumn.ReadIfPresent(table, "id");
        LiveTime liveTime = LiveTimeOf(rows, ids);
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
        return observation with
        {
            Rows = rows.Counts(used.Count),
            Notes = [.. _notes, .. observation.Notes],
            Warnings = Warnings(rows, ids),
        };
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

    /// <summary>That of the marks, unless the user gave a live time in their place.</summary>
    private LiveTime LiveTimeOf(EventRows rows, double?[]? ids)
    {
        if (marks is null || options.GivesLiveTime)
        {
            return TableLiveTime.For(options, EventKind.Trigger, rows.Wanted.ConvertAll(rows.TimeGps), _notes);
        }

        if (options.StartGps is not null)
        {
            throw new InputException(
                $"{table.Name} has its live time in its marks. To replace it, `StartGps` needs `DurationSeconds`.");
        }

        return marks.LiveTimeFor(EarliestTrigger(rows, ids), _notes);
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
        if (ColumnNames.Find(table.Columns, "ifo") is { } ifo && used.DistinctBy(row => table.Rows[row].Cells[ifo]).Count() > 1)
        {
            throw NetworkExport.NeedsMarks(table.Name);
        }
    }

    private List<string> Warnings(EventRows rows, double?[]? ids)
    {
        List<string> warnings = [];
        if (marks is not null)
        {
            warnings.AddRange(marks.Warnings());
        }

        if (ids is not null)
        {
            warnings.AddRange(TriggerIds.Warnings(IdsOf(rows.Complete, ids), IdsOf(rows.Wanted, ids), marks));
        }

        return warnings;
    }
}
