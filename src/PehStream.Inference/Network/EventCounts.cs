using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Strain;

namespace PehStream.Inference.Network;

/// <summary>A network's events by cell and its slides, up to one moment.</summary>
internal sealed record EventCounts(IReadOnlyList<CellCount> Cells, Background Background)
{
    /// <summary>In strain, the found injections, weighed for the run's own population.</summary>
    public IReadOnlyDictionary<DetectorSet, FoundRanks> Found { get; init; } = new Dictionary<DetectorSet, FoundRanks>();

    /// <summary>The response of pulses is measured apart, and that of strain is among these counts.</summary>
    public IEventResponse ResponseOf(Settings settings, Lazy<NetworkResponse> pulses) =>
        settings.HasStrain ? new StrainResponse(_ => Found) : new PulseResponse(settings, pulses);

    /// <summary>The model of this much of the run, whose slides cover all its live time.</summary>
    public EventModel ModelOf(IEventResponse response, Func<double, double> evolution) =>
        response.ModelOf(evolution, Background, live => Background.Of(live).LiveSeconds, signalsOnly: false);
}
