using MessagePack;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>The log of a network.</summary>
internal sealed class NetworkCodec(int formatVersion, Settings settings)
    : LogCodec(findingsFields: 7 + (settings.Input.HasTemplateColumns ? 1 : 0) + (settings.MeasuresSensitivity ? 1 : 0))
{
    private const int CheckpointFields = 5;

    private readonly Table<Trigger> _triggers = RunTables.TriggersOf(settings).InFormat(formatVersion);
    private readonly Table<NetworkEvent> _events = NetworkTables.EventsOf(settings).InFormat(formatVersion);
    private readonly Table<Injection> _injections = InjectionTable.For(settings, formatVersion);

    protected override void WriteFindings(ref MessagePackWriter writer, IReadOnlyList<Findings> group)
    {
        List<LiveSpan> spans = [];
        List<SlidPeak> slidPeaks = [];
        var background = new Background();
        foreach (NetworkFindings decided in group.Select(findings => findings.Network!))
        {
            foreach (LiveSpan span in decided.Spans)
            {
                span.AppendTo(spans);
            }

            slidPeaks.AddRange(decided.SlidPeaks);
            background.Add(decided.Background);
        }

        WriteCheckpoint(ref writer, group[^1].Checkpoint);
        writer.WriteList(spans, CoincidenceCodec.WriteSpan);
        WriteRows(ref writer, _triggers, group, findings => findings.Triggers);
        WriteRows(ref writer, _events, group, findings => findings.Events);
        BackgroundCodec.Write(ref writer, background);
        writer.WriteList(slidPeaks, CoincidenceCodec.WriteSlidPeak);
        if (settings.Input.HasTemplateColumns)
        {
            writer.WriteList([.. group.SelectMany(findings => findings.Network!.Pictures)], PictureCodec.Write);
        }


        if (settings.MeasuresSensitivity)
        {
            writer.WriteList([.. group.SelectMany(findings => findings.Network!.FoundInjections)], FoundInjectionCodec.Write);
        }

        WriteRows(ref writer, _injections, group, findings => findings.Injections);
    }

    protected override Findings ReadFindings(ref MessagePackReader reader, bool withInjections)
    {
        Checkpoint checkpoint = ReadCheckpoint(ref reader);
        LiveSpan[] spans = reader.ReadList(CoincidenceCodec.ReadSpan);
        Trigger[] triggers = ReadRows(ref reader, _triggers);
        NetworkEvent[] events = ReadRows(ref reader, _events);
        Background background = BackgroundCodec.Read(ref reader);
        SlidPeak[] slidPeaks = reader.ReadList(CoincidenceCodec.ReadSlidPeak);
        EventPicture[] pictures = settings.Input.HasTemplateColumns ? reader.ReadList(PictureCodec.Read) : [];
        FoundInjection[] found = settings.MeasuresSensitivity ? reader.ReadList(FoundInjectionCodec.Read) : [];
        Injection[] injections = withInjections ? ReadRows(ref reader, _injections) : [];
        return new Findings(checkpoint, triggers, injections, LiveSpan.CoincidentSegments(spans, settings))
        {
            Network = new NetworkFindings(events, spans, background, slidPeaks) { Pictures = pictures, FoundInjections = found },
        };
    }

    private void WriteCheckpoint(ref MessagePackWriter writer, Checkpoint totals)
    {
        NetworkCheckpoint network = totals.Network!;
        writer.WriteArrayHeader(CheckpointFields);
        CheckpointCodec.WriteBrief(ref writer, totals);
        writer.WriteList(network.Detectors, CheckpointCodec.WriteBrief);
        writer.WriteList(network.OpenTriggers, (ref MessagePackWriter each, Trigger row) => _triggers.Write(ref each, row));
        CoincidenceCodec.WriteState(ref writer, network.Coincidence);
        writer.Write(network.SlidSamples);
    }

    private Checkpoint ReadCheckpoint(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(CheckpointFields);
        Checkpoint totals = CheckpointCodec.Read(ref reader);
        Checkpoint[] detectors = reader.ReadList(CheckpointCodec.Read);
        if (detectors.Length != settings.Network.Count)
        {
            throw new MessagePackSerializationException($"It has {detectors.Length} detectors, and run.json does not.");
        }

        Trigger[] open = ReadRows(ref reader, _triggers);
        CoincidenceState coincidence = CoincidenceCodec.ReadState(ref reader);
        return totals with { Network = new NetworkCheckpoint(detectors, open, coincidence, reader.ReadInt64()) };
    }
}
