using PehStream.Core.Results;
using PehStream.Inference.Methods;

namespace PehStream.Inference.Network;

/// <summary>What a network's search makes of a population of mergers.</summary>
internal interface IEventResponse
{
    /// <param name="evolution">The population's history.</param>
    /// <param name="background">The slides. A combination that has none, or that hears no merger, is left out.</param>
    /// <param name="liveSecondsOf">The time behind the events, which the slides need not all cover.</param>
    /// <param name="signalsOnly">Whether the accidents have been taken out of the events.</param>
    EventModel ModelOf(
        Func<double, double> evolution, Background background, Func<DetectorSet, double> liveSecondsOf, bool signalsOnly);

    /// <summary>Signs that the events are not what a model of this response assumes.</summary>
    ModelCheck Check(EventModel model, Func<double, double> evolution, IReadOnlyList<CellCount> counts, Interval r0);
}
