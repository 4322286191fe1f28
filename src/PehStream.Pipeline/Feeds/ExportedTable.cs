using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline.Feeds;

/// <summary>One table of a run: its columns, and the rows that the log or its feed gives it.</summary>
/// <param name="RowType">The <c>type</c> of its rows among marks.</param>
/// <param name="Headings">Its columns.</param>
internal sealed record ExportedTable(string RowType, IReadOnlyList<ColumnHeading> Headings)
{
    /// <summary>The rows of an entry of the log, for a table that is not in the feed.</summary>
    public Func<LogEntry, IEnumerable<object?[]>> RowsOfEntry { get; init; } = _ => [];

    /// <summary>The row that a message of its <see cref="RowType"/> makes, if any.</summary>
    public Func<FeedMessage, object?[]?> RowOfMessage { get; init; } = _ => null;

    /// <summary>The rows that are left when the log ends.</summary>
    public Func<IEnumerable<object?[]>> LastRows { get; init; } = () => [];

    /// <summary>The background is asked for only by the tables that need the whole run's.</summary>
    public static ExportedTable For(RunDescription run, ExportRequest request, Func<Background> wholeBackground) =>
        request.Table switch
        {
            TableKind.Injections => Injections(run, request.AfterId),
            TableKind.Segments => Segments(run.Settings),
            TableKind.Events => Events(run.Settings, curves: []),
            TableKind.Catalog => Events(run.Settings, wholeBackground().FalseAlarms(run.Settings.Ifos)),
            TableKind.Background => Background(wholeBackground().FalseAlarms(run.Settings.Ifos)),
            _ => Triggers(run, onlyRecords: request.Table == TableKind.Records),
        };

    private static ExportedTable Triggers(RunDescription run, bool onlyRecords)
    {
        Table<Trigger> table = RunTables.TriggersOf(run.Settings).InFormat(run.FormatVersion);
        object?[]? RowOf(Trigger trigger) => trigger.IsRecord || !onlyRecords ? table.CellsOf(trigger) : null;

        return new ExportedTable(FeedMessage.Triggered.Name, table.Headings)
        {
            RowOfMessage = message => RowOf(((FeedMessage.Triggered)message).Trigger),
        };
    }

    private static ExportedTable Events(Settings settings, Dictionary<string, FalseAlarmCurve> curves)
    {
        Table<NetworkEvent> table = NetworkTables.EventsOf(settings);
        return new ExportedTable(FeedMessage.Announced.Name, table.Headings)
        {
            RowOfMessage = message => table.CellsOf(((FeedMessage.Announced)message).Event.Reassessed(curves)),
        };
    }

    private static ExportedTable Background(Dictionary<string, FalseAlarmCurve> curves) =>
        new("slid_rank", NetworkTables.Background.Headings)
        {
            LastRows = () => FalseAlarmRate.RowsOf(curves).Select(NetworkTables.Background.CellsOf),
        };

    private static ExportedTable Injections(RunDescription run, long afterId)
    {
        Table<Injection> table = InjectionTable.For(run.Settings, run.FormatVersion);
        IEnumerable<Injection> RowsOf(LogEntry entry) => (entry as LogEntry.Found)?.Findings.Injections ?? [];

        return new ExportedTable("injection", table.Headings)
        {
            RowsOfEntry = entry => RowsOf(entry).Where(row => row.Id > afterId).Select(table.CellsOf),
        };
    }

    /// <summary>The segments of all detectors, in the order in which they end.</summary>
    private static ExportedTable Segments(Settings settings)
    {
        SegmentJoiner[] joiners = [.. settings.Detectors.Select((_, detector) => new SegmentJoiner(settings, detector))];
        IEnumerable<object?[]> Rows(Func<SegmentJoiner, List<Segment>> take) => joiners
            .Zip(settings.Ifos, (joiner, ifo) => take(joiner).Select(each => new SegmentRow(each.StartGps, each.EndGps, ifo)))
            .SelectMany(rows => rows)
            .OrderBy(row => row.EndGps)
            .Select(RunTables.Segments.CellsOf);

        return new ExportedTable("segment", RunTables.Segments.Headings)
        {
            RowsOfEntry = entry => Rows(joiner => joiner.Take(entry)),
            LastRows = () => Rows(joiner => joiner.Close()),
        };
    }
}
