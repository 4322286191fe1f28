using MessagePack;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Formats.Runs;

/// <summary>
/// Reads what <see cref="LogEncoder"/> wrote. Anything else is a <see cref="MessagePackSerializationException"/>.
/// </summary>
internal static class LogDecoder
{
    private delegate T RowReader<out T>(ref MessagePackReader reader);

    public static LogEntry Read(ReadOnlyMemory<byte> payload, bool withInjections)
    {
        try
        {
            var reader = new MessagePackReader(payload);
            return (reader.ReadArrayHeader(), (FrameKind)reader.ReadInt32()) switch
            {
                (1, FrameKind.Started) => new LogEntry.Started(),
                (2, FrameKind.Ended) => new LogEntry.Ended(reader.ReadInt32() == 0 ? RunEnding.Completed : RunEnding.Stopped),
                (5, FrameKind.Found) => new LogEntry.Found(new Findings(
                    Checkpoint: ReadCheckpoint(ref reader),
                    Segments: ReadRows(ref reader, 2, static (ref row) => new Segment(row.ReadDouble(), row.ReadDouble())),
                    Triggers: ReadRows(ref reader, 10, ReadTrigger),
                    Injections: withInjections ? ReadRows(ref reader, 8, ReadInjection) : [])),
                _ => throw new MessagePackSerializationException("The kind of frame is unknown."),
            };
        }
        catch (Exception error) when (error is EndOfStreamException or OverflowException)
        {
            throw new MessagePackSerializationException("The frame ends inside a value, or holds one out of range.", error);
        }
    }

    private static T[] ReadRows<T>(ref MessagePackReader reader, int fields, RowReader<T> read)
    {
        var rows = new T[reader.ReadArrayHeader()];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = ReadRow(ref reader, fields, read);
        }

        return rows;
    }

    private static T ReadRow<T>(ref MessagePackReader reader, int fields, RowReader<T> read) => reader.ReadArrayHeader() == fields
        ? read(ref reader)
        : throw new MessagePackSerializationException($"A row does not have {fields} fields.");

    private static Checkpoint ReadCheckpoint(ref MessagePackReader reader) =>
        ReadRow(ref reader, 9, static (ref row) => new Checkpoint
        {
            Total = ReadTally(ref row),
            Settled = ReadTally(ref row),
            Triggers = row.ReadInt64(),
            Matched = row.ReadInt64(),
            Records = row.ReadInt64(),
            RecordSigma = (float?)ReadOptionalReal(ref row),
            LastWindowStart = ReadOptionalInteger(ref row),
            Fingerprint = unchecked((ulong?)ReadOptionalInteger(ref row)),
            Pending = row.TryReadNil() ? null : ReadCandidate(ref row),
        });

    private static Tally ReadTally(ref MessagePackReader reader) => ReadRow(ref reader, 5, static (ref row) =>
        new Tally(row.ReadInt64(), row.ReadInt64(), row.ReadInt64(), row.ReadInt64(), row.ReadInt64()));

    private static Candidate ReadCandidate(ref MessagePackReader reader) => ReadRow(ref reader, 5, static (ref row) =>
        new Candidate(row.ReadInt64(), row.ReadInt64(), row.ReadDouble(), row.ReadSingle(), ReadOptionalInteger(ref row)));

    private static Trigger ReadTrigger(ref MessagePackReader row) => new()
    {
        Id = row.ReadInt64(),
        TimeGps = row.ReadDouble(),
        WindowStartGps = row.ReadDouble(),
        WindowEndGps = row.ReadDouble(),
        Ifo = row.ReadString() ?? "",
        Snr = row.ReadDouble(),
        AmplitudeStrain = row.ReadDouble(),
        AmplitudeSigma = row.ReadDouble(),
        IsRecord = row.ReadBoolean(),
        InjectionId = ReadOptionalInteger(ref row),
    };

    private static Injection ReadInjection(ref MessagePackReader row) => new()
    {
        Id = row.ReadInt64(),
        TimeGps = row.ReadDouble(),
        Population = row.ReadString() ?? "",
        Redshift = ReadOptionalReal(ref row),
        LuminosityDistanceMpc = ReadOptionalReal(ref row),
        Antenna = ReadOptionalReal(ref row),
        AmplitudeSigma = row.ReadDouble(),
        OptimalSnr = row.ReadDouble(),
    };

    private static long? ReadOptionalInteger(ref MessagePackReader reader) => reader.TryReadNil() ? null : reader.ReadInt64();

    private static double? ReadOptionalReal(ref MessagePackReader reader) => reader.TryReadNil() ? null : reader.ReadDouble();
}
