using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Feeds;

namespace PehStream.Pipeline.Feeds;

/// <summary>
/// Turns a frame of a network's log into messages: its triggers and events in order of time, then its background and its
/// mark. A frame holds only what is decided, so nothing is held back.
/// </summary>
internal sealed class NetworkComposer(Settings settings, FeedStart start)
{
    private readonly string[] _ifos = settings.Ifos;
    private readonly Table<NetworkEvent> _eventColumns = NetworkTables.EventsOf(settings);

    /// <summary>The start time is that of the row which the feed starts after.</summary>
    public List<FeedMessage> Take(Findings findings, double startGps)
    {
        // A trigger comes before an event of the same time.
        bool IsWanted(Trigger row) => start.Kind == IdKind.Trigger ? row.Id > start.AfterId : row.TimeGps > startGps;
        bool IsWantedEvent(NetworkEvent row) => start.Kind == IdKind.Event ? row.Id > start.AfterId : row.TimeGps >= startGps;

        (double Gps, FeedMessage Message)[] rows =
        [
            .. findings.Triggers.Where(IsWanted).Select(row => (row.TimeGps, (FeedMessage)new FeedMessage.Triggered(row))),
            .. findings.Events.Where(IsWantedEvent).Select(row => (row.TimeGps, new FeedMessage.Announced(row, _eventColumns))),
        ];
        List<FeedMessage> messages = [.. rows.OrderBy(row => row.Gps).Select(row => row.Message)];

        FeedMessage.LiveMark mark = MarkOf(findings);
        if (mark.TimeGps <= startGps)
        {
            return messages;
        }

        Background gained = findings.Network!.Background;
        if (gained.Combinations.Any())
        {
            messages.Add(
                new FeedMessage.Slid(mark.TimeGps, _ifos, gained) { FoundInjections = findings.Network.FoundInjections });
        }

        messages.Add(start.IsReconnection ? mark : mark.Since(startGps));
        return messages;
    }

    private FeedMessage.LiveMark MarkOf(Findings findings)
    {
        Checkpoint totals = findings.Checkpoint;
        NetworkCheckpoint network = totals.Network!;
        DetectorMark Own(string ifo, int detector) =>
            new(ifo, network.LiveSecondsOf(detector), LiveSpan.SegmentsOf(detector, findings.Network!.Spans, settings));

        double decidedGps = settings.ToGps(network.Coincidence.DecidedSample);
        return new FeedMessage.LiveMark(decidedGps, totals.LiveSeconds, totals.Triggers, findings.Segments)
        {
            Events = totals.Events,
            Detectors = [.. _ifos.Select(Own)],
        };
    }
}
