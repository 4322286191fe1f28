using MessagePack;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>The log of one detector. Its rows have the columns of its format.</summary>
internal sealed class OneDetectorCodec(int formatVersion, Settings settings) : LogCodec(findingsFields: 4)
{
    private readonly Table<Trigger> _triggers = RunTables.TriggersOf(settings).InFormat(formatVersion);
    private readonly Table<Injection> _injections = InjectionTable.For(settings, formatVersion);

    protected override void WriteFindings(ref MessagePackWriter writer, IReadOnlyList<Findings> group)
    {
        CheckpointCodec.Write(ref writer, group[^1].Checkpoint);
        WriteSegments(ref writer, group);
        WriteRows(ref writer, _triggers, group, findings => findings.Triggers);
        WriteRows(ref writer, _injections, group, findings => findings.Injections);
    }

    protected override Findings ReadFindings(ref MessagePackReader reader, bool withInjections)
    {
        Checkpoint checkpoint = CheckpointCodec.Read(ref reader);
        Segment[] segments = ReadSegments(ref reader);
        Trigger[] triggers = ReadRows(ref reader, _triggers);
        Injection[] injections = withInjections ? ReadRows(ref reader, _injections) : [];
        return new Findings(checkpoint, triggers, injections, segments);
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
}
