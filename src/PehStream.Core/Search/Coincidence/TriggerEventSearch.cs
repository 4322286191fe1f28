using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Coincidence;

/// <summary>Makes events of the detectors' triggers, from their times and SNRs alone.</summary>
internal sealed class TriggerEventSearch(Settings settings) : IEventSearch
{
    private readonly string[] _ifos = settings.Ifos;
    private readonly EventTracker _events = new(settings);

    public int OutlookSamples => _events.OutlookSamples;

    public long RehearsalSamples => 0;

    public CoincidenceState State => _events.State;

    public Background Background => _events.Background;

    public void Replay(NetworkFindings logged, CoincidenceState state) => _events.Replay(logged, state);

    public void Rehearse(Batch batch)
    {
        // The log holds all that it remembers.
    }

    public NetworkFindings Decide(SearchedBatch searched, long untilSample) =>
        Decide(searched.Triggers, searched.NewLiveTime, untilSample);

    public NetworkFindings Decide(IEnumerable<Trigger> triggers, IEnumerable<LiveSpan> liveTime, long untilSample) =>
        _events.Decide(triggers.Select(PeakOf), liveTime, untilSample);

    private Peak PeakOf(Trigger trigger)
    {
        long middleSample = settings.ToSample(trigger.WindowStartGps) + settings.Search.LeadSamples;
        return new Peak(middleSample, Array.IndexOf(_ifos, trigger.Ifo), trigger.Snr, trigger.InjectionId);
    }
}
