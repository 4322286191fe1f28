using MessagePack;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>What the coincidence remembers and hands on, as MessagePack arrays.</summary>
internal static class CoincidenceCodec
{
    private const int StateFields = 8;
    private const int PeakFields = 4;
    private const int SpanFields = 3;

    public static void WriteState(ref MessagePackWriter writer, CoincidenceState state)
    {
        writer.WriteArrayHeader(StateFields);
        writer.Write(state.DecidedSample);
        writer.Write(state.Events);
        writer.Write(state.Records);
        writer.WriteOptional(state.RecordRank);
        writer.WriteOptional(state.LastEventSample);
        writer.Write(state.IsLastEventConfident);
        writer.WriteList(state.OpenPeaks, WritePeak);
        writer.WriteList(state.OpenSpans, WriteSpan);
    }

    public static CoincidenceState ReadState(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(StateFields);
        return new CoincidenceState
        {
            DecidedSample = reader.ReadInt64(),
            Events = reader.ReadInt64(),
            Records = reader.ReadInt64(),
            RecordRank = reader.ReadOptionalReal(),
            LastEventSample = reader.ReadOptionalInteger(),
            IsLastEventConfident = reader.ReadBoolean(),
            OpenPeaks = reader.ReadList(ReadPeak),
            OpenSpans = reader.ReadList(ReadSpan),
        };
    }

    public static void WriteSpan(ref MessagePackWriter writer, LiveSpan span)
    {
        writer.WriteArrayHeader(SpanFields);
        writer.Write(span.Range.Start);
        writer.Write(span.Range.End);
        writer.Write(span.Live.Bits);
    }

    public static LiveSpan ReadSpan(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(SpanFields);
        return new LiveSpan(new SampleRange(reader.ReadInt64(), reader.ReadInt64()), new DetectorSet(reader.ReadInt32()));
    }

    public static void WriteSlidPeak(ref MessagePackWriter writer, SlidPeak slid)
    {
        writer.WriteArrayHeader(2);
        writer.Write(slid.Live.Bits);
        WritePeak(ref writer, slid.Peak);
    }

    public static SlidPeak ReadSlidPeak(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(2);
        return new SlidPeak(new DetectorSet(reader.ReadInt32()), ReadPeak(ref reader));
    }

    private static void WritePeak(ref MessagePackWriter writer, Peak peak)
    {
        writer.WriteArrayHeader(PeakFields);
        writer.Write(peak.Sample);
        writer.Write(peak.Detector);
        writer.Write(peak.Snr);
        writer.WriteOptional(peak.InjectionId);
    }

    private static Peak ReadPeak(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(PeakFields);
        return new Peak(reader.ReadInt64(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadOptionalInteger());
    }
}
