using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Pipeline.Journal;

namespace PehStream.Pipeline.Feeds;

/// <summary>Which rows of a run to write, and how.</summary>
internal sealed record ExportRequest(
    TableKind Table, TableFormat Format, long AfterId = 0, bool Follows = false, bool HasMarks = false);

/// <summary>Writes a table from a run log, in constant memory for every format that streams.</summary>
internal sealed class TableExport(RunDescription run, ExportRequest request, ITableWriter writer)
{
    private readonly Table<Trigger> _triggers = RunTables.Triggers.InFormat(run.FormatVersion);
    private readonly Table<Injection> _injections = RunTables.Injections.InFormat(run.FormatVersion);
    private readonly bool _hasMarks = request.HasMarks || request.Format == TableFormat.Hdf5;

    /// <summary>A segment is written once it is over, so that the table does not depend on where the log's frames fall.</summary>
    private readonly List<Segment> _openSegments = [];

    private readonly FeedComposer _feed = new(
        run.Settings, new FeedStart(request.AfterId, CountsInjections: request.Table == TableKind.Injections));

    /// <returns>A warning if the run did not end in what was written, and otherwise null.</returns>
    public static async Task<string?> WriteAsync(
        RunFolder folder, RunDescription run, ExportRequest request, Stream output, CancellationToken stop)
    {
        using var log = new LogTail(folder, run, withInjections: request.Table == TableKind.Injections);
        IReadOnlyList<ColumnHeading> headings = HeadingsOf(request.Table, run.FormatVersion);
        string[] columns = [.. headings.Select(heading => heading.Name)];
        string name = Names.Of(request.Table);
        string rowType = request.Table == TableKind.Records ? FeedMessage.Triggered.Name : name.TrimEnd('s');
        using ITableWriter writer = request.Format switch
        {
            TableFormat.Csv => new CsvTableWriter(output, columns),
            TableFormat.Hdf5 => new Hdf5TableWriter(output, name, headings, startsAfterId: request.AfterId > 0),
            _ => new MapTableWriter(output, request.Format, columns, request.HasMarks ? rowType : null),
        };
        IAsyncEnumerable<LogEntry> entries =
            request.Follows ? log.FollowAsync(stop) : log.ReadAvailable(stop).ToAsyncEnumerable();
        await new TableExport(run, request, writer).WriteAsync(entries, stop);
        return log.Warning;
    }

    private static IReadOnlyList<ColumnHeading> HeadingsOf(TableKind table, int formatVersion) => table switch
    {
        TableKind.Injections => RunTables.Injections.InFormat(formatVersion).Headings,
        TableKind.Segments => RunTables.Segments.Headings,
        _ => RunTables.Triggers.InFormat(formatVersion).Headings,
    };

    private async Task WriteAsync(IAsyncEnumerable<LogEntry> entries, CancellationToken stop)
    {
        Write([new FeedMessage.Run(run)]);
        writer.Flush();
        try
        {
            await foreach (LogEntry entry in entries)
            {
                if (entry is LogEntry.Found found)
                {
                    WriteInjectionsOrSegments(found.Findings);
                }
                else if (entry is LogEntry.Ended)
                {
                    WriteSegments(_openSegments.Count);
                }

                Write(_feed.Take(entry));
                writer.Flush();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && request.Follows)
        {
            // A follower that is stopped leaves a whole table of what it has seen.
        }

        WriteSegments(_openSegments.Count);
        Write(_feed.Close());
        writer.Complete();
    }

    private void WriteInjectionsOrSegments(Findings findings)
    {
        // The log is read with its injections only for their own table.
        foreach (Injection injection in findings.Injections.Where(row => row.Id > request.AfterId))
        {
            writer.Write(_injections.CellsOf(injection));
        }

        if (request.Table == TableKind.Segments)
        {
            foreach (Segment segment in findings.Segments)
            {
                segment.AppendTo(_openSegments);
            }

            double reachedGps = run.Settings.ToGps(findings.Checkpoint.Total.Sample);
            WriteSegments(_openSegments.Count(segment => segment.EndGps < reachedGps));
        }
    }

    private void WriteSegments(int count)
    {
        foreach (Segment segment in _openSegments.Take(count))
        {
            var row = new SegmentRow(segment.StartGps, segment.EndGps, run.Settings.Detector.Ifo);
            writer.Write(RunTables.Segments.CellsOf(row));
        }

        _openSegments.RemoveRange(0, count);
    }

    /// <summary>Triggers come by way of the feed, which puts them in order with the marks.</summary>
    private void Write(IEnumerable<FeedMessage> messages)
    {
        foreach (FeedMessage message in messages)
        {
            if (message is FeedMessage.Triggered { Trigger: var trigger })
            {
                if (request.Table == TableKind.Triggers || (request.Table == TableKind.Records && trigger.IsRecord))
                {
                    writer.Write(_triggers.CellsOf(trigger));
                }
            }
            else if (_hasMarks)
            {
                writer.Write(message);
            }
        }
    }
}
