using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Times;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Turns a catalog into an observation of distances or of brightnesses.</summary>
internal sealed class CatalogTable(TableFile file, InputTable table, EventColumns columns, TableOptions options, Doubts doubts)
{
    private const string SelectionAdvice =
        "This looks like a GWOSC catalog, which is complete to no distance, so this rate is too low or rests on few events. "
        + "`Selection` lvk allows for the mergers that the searches missed.";

    private readonly TableLiveTime _live = new(file, options, doubts);

    public Observation ToObservation(Settings defaults)
    {
        Settings settings = TableSettings.For(options, defaults, marks: null, doubts.Notes);
        bool hasDistances = columns.Kind == EventKind.Distance;
        EventSizes sizes = hasDistances
            ? new CatalogDistances(table, columns.Value, options, doubts).Read(settings.Cosmology)
            : CatalogBrightnesses.Read(table, columns.Value, doubts);

        // A run's own tables, such as its injections, are in GPS seconds also where those lie in the future.
        bool isExport = table.Find("amplitude_sigma") is not null || NetworkExport.IsEventHeader(table.Headings);
        TimeHints hints = _live.Hints with { Usual = isExport ? TimeFormat.Gps : null };
        var rows = new EventRows(table, columns, sizes, hints, options, doubts);
        (CatalogSelection? selection, LiveTime liveTime) = SelectionAndLiveTime(rows);
        List<int> used = selection is { Runs: [{ HasDates: true }, ..] } ? rows.AnyWithin(liveTime) : rows.Within(liveTime);
        CheckLiveTime(rows, used, liveTime, selection);
        if (hasDistances && selection is null && CatalogRows.IsFromGwosc(table))
        {
            doubts.Warnings.Insert(0, SelectionAdvice);
        }

        List<CatalogEvent> events = used.ConvertAll(row => new CatalogEvent(rows.TimeGps(row), rows.Value(row), rows.Name(row)));
        bool areMagnitudes = sizes.Quantity == EventSizes.Magnitudes;
        string quantity = areMagnitudes ? Magnitude.FluxUnit : Spelling.WithoutControls(table.Columns[columns.Value].Name);
        Observation catalog = hasDistances
            ? new Observation.OfDistances(events, liveTime, settings) { Selection = selection }
            : new Observation.OfBrightnesses(events, quantity, liveTime, settings) { WereMagnitudes = areMagnitudes };
        return catalog with
        {
            Rows = rows.Counts(used.Count),
            Reading = rows.ReadingOf(file, used),
            HasAssumedLiveTime = !_live.IsGiven && selection is null,
        };
    }

    private (CatalogSelection? Selection, LiveTime LiveTime) SelectionAndLiveTime(EventRows rows)
    {
        LiveTime Own() => _live.Around(rows.Wanted.ConvertAll(rows.TimeGps));
        if (options.Runs is not { } runs)
        {
            return (null, Own());
        }

        if (options is { StartGps: not null, GivesLiveTime: false })
        {
            throw new InputException("`StartGps` cannot move or cut the runs of `Selection`. Pick them with `ObservingRuns`.");
        }

        return runs.For(CatalogRows.Of(table, rows), options.GivesLiveTime ? Own() : null, doubts.Notes);
    }

    /// <summary>Under a selection the events are not spread evenly, and its fit compares them with each run instead.</summary>
    private void CheckLiveTime(EventRows rows, List<int> used, LiveTime liveTime, CatalogSelection? selection)
    {
        if (selection is null)
        {
            doubts.Warnings.AddRange(LiveTimeCheck.Warnings(liveTime, rows, used, _live.HasSegments));
        }
        else if (LiveTimeCheck.CutByTime(liveTime, rows) is { } cut)
        {
            doubts.Warnings.Add($"{cut} `ObservingRuns` picks whole runs.");
        }
    }
}
