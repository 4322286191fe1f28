using System.Buffers;
using MessagePack;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>The frames of a log as MessagePack arrays, in the order that docs/formats.md gives.</summary>
/// <param name="findingsFields">How many fields the findings of a frame take.</param>
internal abstract class LogCodec(int findingsFields) : ILogCodec
{
    private const int Started = 0;
    private const int Found = 1;
    private const int Ended = 2;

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
        writer.WriteArrayHeader(1 + findingsFields);
        writer.Write(Found);
        WriteFindings(ref writer, group);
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
                (Found, _) when fields == 1 + findingsFields => new LogEntry.Found(ReadFindings(ref reader, withInjections)),
                (Ended, 2) => new LogEntry.Ended(reader.ReadInt32() == 0 ? RunEnding.Completed : RunEnding.Stopped),
                _ => throw new MessagePackSerializationException("The kind of frame is unknown."),
            };
        }
        catch (Exception error) when (error is EndOfStreamException or OverflowException)
        {
            throw new MessagePackSerializationException("The frame ends inside a value, or holds one out of range.", error);
        }
    }

    protected static void WriteRows<TRow>(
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

    protected static TRow[] ReadRows<TRow>(ref MessagePackReader reader, Table<TRow> table)
    {
        var rows = new TRow[reader.ReadArrayHeader()];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = table.Read(ref reader);
        }

        return rows;
    }

    /// <summary>Injections come last, so that most readers can stop before them.</summary>
    protected abstract void WriteFindings(ref MessagePackWriter writer, IReadOnlyList<Findings> group);

    protected abstract Findings ReadFindings(ref MessagePackReader reader, bool withInjections);
}
