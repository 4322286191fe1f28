using System.Buffers;
using MessagePack;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>
/// The log of one detector as MessagePack arrays, in the order that docs/formats.md gives. Its rows have the columns of
/// its format.
/// </summary>
internal sealed class OneDetectorCodec(int formatVersion) : ILogCodec
{
    private const int Started = 0;
    private const int Found = 1;
    private const int Ended = 2;

    private readonly Table<Trigger> _triggers = RunTables.Triggers.InFormat(formatVersion);
    private readonly Table<Injection> _injections = RunTables.Injections.InFormat(formatVersion);

    public void WriteStarted(IBufferWriter<byte> output)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(1);
        writer.Write(Started);
        writer.Flush();
    }

    public void WriteFound(IBufferWriter<byte> output, IReadOnlyList<Findings> group)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(5);
        writer.Write(Found);
        CheckpointCodec.Write(ref writer, group[^1].Checkpoint);
        WriteSegments(ref writer, group);
        WriteRows(ref writer, _triggers, group, findings => findings.Triggers);

        // Injections come last, so that most readers can stop before them.
        WriteRows(ref writer, _injections, group, findings => findings.Injections);
        writer.Flush();
    }

    public void WriteEnded(IBufferWriter<byte> output, RunEnding ending)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(2);
        writer.Write(Ended);
        writer.Write((int)ending);
        writer.Flush();
    }

    public LogEntry Read(ReadOnlyMemory<byte> payload, bool withInjections)
    {
        try
        {
            var reader = new MessagePackReader(payload);
            int fields = reader.ReadArrayHeader();
            int kind = reader.ReadInt32();
            return (kind, fields) switch
            {
                (Started, 1) => new LogEntry.Started(),
                (Found, 5) => new LogEntry.Found(ReadFindings(ref reader, withInjections)),
                (Ended, 2) => new LogEntry.Ended(reader.ReadInt32() == 0 ? RunEnding.Completed : RunEnding.Stopped),
                _ => throw new MessagePackSerializationException("The kind of frame is unknown."),
            };
        }
        catch (Exception error) when (error is EndOfStreamException or OverflowException)
        {
            throw new MessagePackSerializationException("The frame ends inside a value, or holds one out of range.", error);
        }
    }

    private static void WriteSegments(ref MessagePackWriter writer, IReadOnlyList<Findings> group)
    {
        List<Segment> joined = [];
        foreach (Segment segment in group.SelectMany(findings => findings.Segments))
        {
            segment.AppendTo(joined);
        }

        writer.WriteArrayHeader(joined.Count);
        foreach (Segment segment in joined)
        {
            writer.WriteArrayHeader(2);
            writer.Write(segment.StartGps);
            writer.Write(segment.EndGps);
        }
    }

    private static Segment[] ReadSegments(ref MessagePackReader reader)
    {
        var segments = new Segment[reader.ReadArrayHeader()];
        for (int i = 0; i < segments.Length; i++)
        {
            reader.ExpectArrayOf(2);
            segments[i] = new Segment(reader.ReadDouble(), reader.ReadDouble());
        }

        return segments;
    }

    private static void WriteRows<TRow>(
        ref MessagePackWriter writer,
        Table<TRow> table,
        IReadOnlyList<Findings> group,
        Func<Findings, IReadOnlyList<TRow>> rowsOf)
    {
        writer.WriteArrayHeader(group.Sum(findings => rowsOf(findings).Count));
        foreach (Findings findings in group)
        {
            IReadOnlyList<TRow> rows = rowsOf(findings);
            for (int i = 0; i < rows.Count; i++)
            {
                table.Write(ref writer, rows[i]);
            }
        }
    }

    private static TRow[] ReadRows<TRow>(ref MessagePackReader reader, Table<TRow> table)
    {
        var rows = new TRow[reader.ReadArrayHeader()];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = table.Read(ref reader);
        }

        return rows;
    }

    private Findings ReadFindings(ref MessagePackReader reader, bool withInjections)
    {
        Checkpoint checkpoint = CheckpointCodec.Read(ref reader);
        Segment[] segments = ReadSegments(ref reader);
        Trigger[] triggers = ReadRows(ref reader, _triggers);
        Injection[] injections = withInjections ? ReadRows(ref reader, _injections) : [];
        return new Findings(checkpoint, triggers, injections, segments);
    }
}
