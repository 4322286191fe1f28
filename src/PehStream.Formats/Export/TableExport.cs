using PehStream.Core.Records;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;

namespace PehStream.Formats.Export;

/// <summary>Which rows of a run to write, and how.</summary>
internal sealed record ExportRequest(
    TableKind Table, TableFormat Format, long AfterId = 0, bool Follows = false, bool HasMarks = false);

/// <summary>Writes a table from a run log, in constant memory for every format that streams.</summary>
internal sealed class TableExport(RunDescription run, ExportRequest request, ITableWriter writer)
{
    private readonly bool _hasMarks = request.HasMarks || request.Format == TableFormat.Hdf5;

    /// <summary>A segment is written once it is over, so that the table does not depend on where the log's frames fall.</summary>
    private readonly List<Segment> _openSegments = [];

    public static async Task WriteAsync(
        RunFolder folder, RunDescription run, ExportRequest request, Stream output, CancellationToken stop)
    {
        using var reader = new LogReader(folder.LogPath, withInjections: request.Table == TableKind.Injections);
        string[] columns = TableRows.ColumnsOf(request.Table);
        string rowType = request.Table == TableKind.Records ? "trigger" : Names.Of(request.Table)[..^1];
        using ITableWriter writer = request.Format switch
        {
            TableFormat.Csv => new CsvTableWriter(output, columns),
            TableFormat.Hdf5 => new Hdf5TableWriter(output, request.Table),
            _ => new MapTableWriter(output, request.Format, columns, request.HasMarks ? rowType : null),
        };
        await new TableExport(run, request, writer).WriteAsync(LogTail.ReadAsync(reader, request.Follows, stop), stop);
    }

    private async Task WriteAsync(IAsyncEnumerable<LogEntry> entries, CancellationToken stop)
    {
        WriteMarks([new FeedMessage.Run(run)]);
        writer.Flush();
        try
        {
            await foreach (LogEntry entry in entries)
            {
                if (entry is LogEntry.Found found)
                {
                    WriteRows(found.Findings);
                }
                else if (entry is LogEntry.Ended)
                {
                    WriteSegments(_openSegments.Count);
                }

                WriteMarks(
                    FeedMessage.Of(entry, run, request.Table is TableKind.Triggers or TableKind.Records ? request.AfterId : 0));
                writer.Flush();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && request.Follows)
        {
            // A follower that is stopped leaves a whole table of what it has seen.
        }

        WriteSegments(_openSegments.Count);
        writer.Complete();
    }

    private void WriteRows(Findings findings)
    {
        IEnumerable<object?[]> rows = request.Table switch
        {
            TableKind.Injections => findings.Injections.Where(row => row.Id > request.AfterId).Select(TableRows.Of),
            TableKind.Segments => [],
            _ => findings
                .Triggers.Where(row => row.Id > request.AfterId && (row.IsRecord || request.Table == TableKind.Triggers))
                .Select(TableRows.Of),
        };
        foreach (object?[] row in rows)
        {
            writer.Write(row);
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
            writer.Write(TableRows.Of(segment, run.Settings.Detector.Ifo));
        }

        _openSegments.RemoveRange(0, count);
    }

    private void WriteMarks(IEnumerable<FeedMessage> messages)
    {
        foreach (FeedMessage mark in _hasMarks ? messages.Where(message => message is not FeedMessage.Triggered) : [])
        {
            writer.Write(mark);
        }
    }
}
