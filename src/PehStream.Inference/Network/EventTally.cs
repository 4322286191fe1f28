using System.Runtime.InteropServices;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Inference.Network;

/// <summary>A network's events by cell and its slides, up to one moment.</summary>
internal sealed record EventCounts(IReadOnlyList<CellCount> Cells, Background Background)
{
    /// <summary>The model of this much of the run, whose slides cover all its live time.</summary>
    public EventModel ModelOf(Settings settings, NetworkResponse response)
    {
        Func<double, double> evolution = response.EvolutionOf(settings.Populations[0].StarFormation);
        return new EventModel(settings, response, evolution, Background, live => Background.Of(live).LiveSeconds);
    }
}

/// <summary>
/// Counts a run's events and slides by cell, so its memory is bounded. One thread adds, and any may take a snapshot.
/// </summary>
internal sealed class EventTally(string[] ifos)
{
    private readonly Dictionary<(DetectorSet Live, EventCell Cell), int> _events = [];
    private readonly Background _background = new();
    private readonly Lock _gate = new();

    public void Add(NetworkFindings findings)
    {
        lock (_gate)
        {
            _background.Add(findings.Background);
            foreach (NetworkEvent found in findings.Events)
            {
                DetectorSet live = DetectorSet.Parse(found.LiveIfos, ifos).GetValueOrDefault();
                CollectionsMarshal.GetValueRefOrAddDefault(_events, (live, found.Cell), out _)++;
            }
        }
    }

    public EventCounts Snapshot()
    {
        lock (_gate)
        {
            CellCount[] cells = [.. _events.Select(each => new CellCount(each.Key.Live, each.Key.Cell, each.Value))];
            return new EventCounts(cells, _background.Copy());
        }
    }
}
