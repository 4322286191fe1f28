using System.Runtime.InteropServices;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;
using PehStream.Inference.Strain;

namespace PehStream.Inference.Network;

/// <summary>
/// Counts a run's events, slides and found injections in bins, so its memory is bounded. One thread adds, and any may take a
/// snapshot.
/// </summary>
internal sealed class EventTally(Settings settings)
{
    private readonly string[] _ifos = settings.Ifos;
    private readonly MassFunction _masses = new(settings.Populations[0]);
    private readonly Dictionary<(DetectorSet Live, EventCell Cell), int> _events = [];
    private readonly Dictionary<DetectorSet, FoundRanks> _found = [];
    private readonly Background _background = new();
    private readonly Lock _gate = new();

    /// <summary>That of the run's first population.</summary>
    public Func<double, double> Evolution { get; } = Core.Sky.Evolution.Of(
        settings.Populations[0].StarFormation, settings.Populations[0].DelayGyr, new Cosmology(settings.Cosmology));

    public void Add(NetworkFindings findings)
    {
        lock (_gate)
        {
            _background.Add(findings.Background);
            foreach (NetworkEvent found in findings.Events)
            {
                DetectorSet live = DetectorSet.Parse(found.LiveIfos, _ifos).GetValueOrDefault();
                CollectionsMarshal.GetValueRefOrAddDefault(_events, (live, found.Cell), out _)++;
            }

            foreach (FoundInjection injection in findings.FoundInjections)
            {
                double volumeTime = WeighedInjections.VolumeTimeOf(injection, _masses) * Evolution(injection.Redshift);
                FoundRanks.Add(_found, injection, volumeTime);
            }
        }
    }

    public EventCounts Snapshot()
    {
        lock (_gate)
        {
            CellCount[] cells = [.. _events.Select(each => new CellCount(each.Key.Live, each.Key.Cell, each.Value))];
            return new EventCounts(cells, _background.Copy())
            {
                Found = _found.ToDictionary(each => each.Key, each => each.Value.Copy()),
            };
        }
    }
}
