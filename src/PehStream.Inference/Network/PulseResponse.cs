using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Methods;

namespace PehStream.Inference.Network;

/// <summary>The response to pulses, which is measured in white noise, apart from the run.</summary>
/// <param name="settings">Only the search and the detectors' names are read.</param>
/// <param name="response">The injections.</param>
/// <param name="canPileUp">False for events that were drawn one at a time.</param>
internal sealed class PulseResponse(Settings settings, Lazy<NetworkResponse> response, bool canPileUp = true) : IEventResponse
{
    public EventModel ModelOf(
        Func<double, double> evolution, Background background, Func<DetectorSet, double> liveSecondsOf, bool signalsOnly)
    {
        double[] weights = response.Value.Shells.Weights(evolution);
        IEventRates RatesOf(DetectorSet live, SlideCounts slides) =>
            new PulseRates(response.Value.EventHz(weights, live, new DeadTime(slides, settings)), signalsOnly ? null : slides);

        return new EventModel(background, RatesOf, liveSecondsOf);
    }

    public ModelCheck Check(EventModel model, Func<double, double> evolution, IReadOnlyList<CellCount> counts, Interval r0)
    {
        double[] weights = response.Value.Shells.Weights(evolution);
        double unhiddenHz = model.MeanOver(live => response.Value.CoincidentHz(weights, live));
        double crowdingPerR0 = DeadTime.HiddenSeconds(settings.Search) * unhiddenHz;
        return EventCheck.Of(model, counts, r0, canPileUp ? response.Value.Lift.PerR0(evolution) : 0, crowdingPerR0);
    }
}
