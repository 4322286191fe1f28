using PehStream.Core.Results;
using PehStream.Inference.Methods;
using PehStream.Inference.Network;

namespace PehStream.Inference.Strain;

/// <summary>The response of a search of strain, from the injections that it found in its own data.</summary>
/// <param name="ranksUnder">Those of each combination of live detectors, weighed for an evolution.</param>
internal sealed class StrainResponse(Func<Func<double, double>, IReadOnlyDictionary<DetectorSet, FoundRanks>> ranksUnder)
    : IEventResponse
{
    public EventModel ModelOf(
        Func<double, double> evolution, Background background, Func<DetectorSet, double> liveSecondsOf, bool signalsOnly)
    {
        IReadOnlyDictionary<DetectorSet, FoundRanks> ranks = ranksUnder(evolution);
        IEventRates RatesOf(DetectorSet live, SlideCounts slides) =>
            new StrainRates(ranks.GetValueOrDefault(live) ?? new FoundRanks(), slides, signalsOnly);

        return new EventModel(background, RatesOf, liveSecondsOf);
    }

    public ModelCheck Check(EventModel model, Func<double, double> evolution, IReadOnlyList<CellCount> counts, Interval r0)
    {
        const double Deviations = 3;
        const double MostFactor = 1e6;

        // Loud ranks rest on few injections, and above the loudest of those nothing can be tested.
        double ToleranceAbove(double rank) => model.MergersAboveHz(rank) > 0
            ? Math.Min(MostFactor, ModelCheck.ModelError + Math.Exp(Deviations * model.ErrorAbove(rank)))
            : MostFactor;

        string? misfit = EventCheck.Misfit(model, counts, r0.Median, ToleranceAbove);
        return new ModelCheck(misfit is null ? [] : [misfit], FavoursRecords: false);
    }
}
