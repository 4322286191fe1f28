using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;

namespace PehStream.Pipeline.Feeds;

/// <summary>Writes a table from a run log, in constant memory for every format that streams.</summary>
internal sealed class TableExport(RunDescription run, ExportRequest request, ExportedTable table)
{
    private readonly FeedComposer _feed = new(run.Settings, new FeedStart(request.AfterId, Kind: request.IdKind));

    public async Task WriteAsync(IAsyncEnumerable<LogEntry> entries, Stream output, CancellationToken stop)
    {
        using ITableWriter writer = NewWriter(output);
        WriteFeed(writer, [new FeedMessage.Run(run)]);
        writer.Flush();
        try
        {
            await foreach (LogEntry entry in entries)
            {
                WriteRows(writer, table.RowsOfEntry(entry));
                WriteFeed(writer, _feed.Take(entry));
                writer.Flush();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && request.Follows)
        {
            // A follower that is stopped leaves a whole table of what it has seen.
        }

        WriteRows(writer, table.LastRows());
        WriteFeed(writer, _feed.Close());
        writer.Complete();
    }

    private static void WriteRows(ITableWriter writer, IEnumerable<object?[]> rows)
    {
        foreach (object?[] row in rows)
        {
            writer.Write(row);
        }
    }

    private ITableWriter NewWriter(Stream output)
    {
        string[] columns = [.. table.Headings.Select(heading => heading.Name)];
        bool startsAfterId = request.AfterId > 0;
        return request.Format switch
        {
            TableFormat.Csv => new CsvTableWriter(output, columns),
            TableFormat.Hdf5 => new Hdf5TableWriter(output, Names.Of(request.Table), table.Headings, startsAfterId),
            TableFormat.Parquet => new ParquetTableWriter(output, table.Headings, startsAfterId, request.HasMarks),
            _ => new MapTableWriter(output, request.Format, columns, request.HasMarks ? table.RowType : null),
        };
    }

    /// <summary>Triggers and events come by way of the feed, which puts them in order with the marks.</summary>
    private void WriteFeed(ITableWriter writer, List<FeedMessage> messages)
    {
        // HDF5 and Parquet make their metadata of the marks.
        bool takesMarks = request.HasMarks || request.Format is TableFormat.Hdf5 or TableFormat.Parquet;
        foreach (FeedMessage message in messages)
        {
            if (message.Type != table.RowType)
            {
                if (takesMarks && message is not FeedMessage.Triggered)
                {
                    writer.Write(message);
                }
            }
            else if (table.RowOfMessage(message) is { } row)
            {
                writer.Write(row);
            }
        }
    }
}
