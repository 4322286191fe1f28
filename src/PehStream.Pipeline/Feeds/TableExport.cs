using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;

namespace PehStream.Pipeline.Feeds;

/// <summary>Writes a table from a run log, in constant memory for every format that streams.</summary>
internal sealed class TableExport(RunDescription run, ExportRequest request)
{
    private readonly Table<Trigger> _triggers = RunTables.Triggers.InFormat(run.FormatVersion);
    private readonly Table<Injection> _injections = RunTables.Injections.InFormat(run.FormatVersion);
    private readonly SegmentJoiner _segments = new(run.Settings);
    private readonly FeedComposer _feed =
        new(run.Settings, new FeedStart(request.AfterId, CountsInjections: request.Table == TableKind.Injections));

    public async Task WriteAsync(IAsyncEnumerable<LogEntry> entries, Stream output, CancellationToken stop)
    {
        using ITableWriter writer = NewWriter(output);
        WriteFeed(writer, [new FeedMessage.Run(run)]);
        writer.Flush();
        try
        {
            await foreach (LogEntry entry in entries)
            {
                WriteInjections(writer, entry);
                WriteSegments(writer, _segments.Take(entry));
                WriteFeed(writer, _feed.Take(entry));
                writer.Flush();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && request.Follows)
        {
            // A follower that is stopped leaves a whole table of what it has seen.
        }

        WriteSegments(writer, _segments.Close());
        WriteFeed(writer, _feed.Close());
        writer.Complete();
    }

    private ITableWriter NewWriter(Stream output)
    {
        (IReadOnlyList<ColumnHeading> headings, string rowType) = request.Table switch
        {
            TableKind.Injections => (_injections.Headings, "injection"),
            TableKind.Segments => (RunTables.Segments.Headings, "segment"),
            _ => (_triggers.Headings, FeedMessage.Triggered.Name),
        };

        string[] columns = [.. headings.Select(heading => heading.Name)];
        bool startsAfterId = request.AfterId > 0;
        return request.Format switch
        {
            TableFormat.Csv => new CsvTableWriter(output, columns),
            TableFormat.Hdf5 => new Hdf5TableWriter(output, Names.Of(request.Table), headings, startsAfterId),
            _ => new MapTableWriter(output, request.Format, columns, request.HasMarks ? rowType : null),
        };
    }

    private void WriteInjections(ITableWriter writer, LogEntry entry)
    {
        if (request.Table == TableKind.Injections && entry is LogEntry.Found found)
        {
            foreach (Injection injection in found.Findings.Injections.Where(row => row.Id > request.AfterId))
            {
                writer.Write(_injections.CellsOf(injection));
            }
        }
    }

    private void WriteSegments(ITableWriter writer, List<Segment> segments)
    {
        if (request.Table == TableKind.Segments)
        {
            foreach ((double startGps, double endGps) in segments)
            {
                writer.Write(RunTables.Segments.CellsOf(new SegmentRow(startGps, endGps, run.Settings.Detector.Ifo)));
            }
        }
    }

    /// <summary>Triggers come by way of the feed, which puts them in order with the marks.</summary>
    private void WriteFeed(ITableWriter writer, List<FeedMessage> messages)
    {
        // HDF5 makes its attributes of the marks.
        bool takesMarks = request.HasMarks || request.Format == TableFormat.Hdf5;
        foreach (FeedMessage message in messages)
        {
            if (message is FeedMessage.Triggered { Trigger: var trigger })
            {
                if (request.Table == TableKind.Triggers || (request.Table == TableKind.Records && trigger.IsRecord))
                {
                    writer.Write(_triggers.CellsOf(trigger));
                }
            }
            else if (takesMarks)
            {
                writer.Write(message);
            }
        }
    }
}
