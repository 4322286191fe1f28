using System.Globalization;
using PehStream.Core.Results;
using PehStream.Inference.Methods;

namespace PehStream.Inference.Network;

/// <summary>Signs that a network's events are not what its fit assumes.</summary>
internal static class EventCheck
{
    // These two make the estimate of pile-up agree with runs of two detectors that make every sample.

    /// <summary>Counts fall faster at the threshold than on average, the lift scatters, and it also opens the gate.</summary>
    private const double LiftFactor = 3.1;

    /// <summary>
    /// The chance that one merger is louder than another in every detector. It then hides all the other's triggers at once,
    /// which the dead time counts in each detector anew.
    /// </summary>
    private const double LouderEverywhereChance = 0.39;

    /// <param name="model">The mergers and the accidents.</param>
    /// <param name="counts">The events.</param>
    /// <param name="r0">The mixture's estimate.</param>
    /// <param name="liftPerR0">The mean score that mergers add to every window at unit r0, or 0 for drawn triggers.</param>
    /// <param name="crowdingPerR0">How many mergers are heard within the dead time of one, at unit r0.</param>
    public static ModelCheck Of(
        EventModel model, IEnumerable<CellCount> counts, Interval r0, double liftPerR0, double crowdingPerR0)
    {
        double logBiasPerR0 = (LiftFactor * Steepness(model) * liftPerR0) + (LouderEverywhereChance * crowdingPerR0);
        double bias = PileUp.Bias(logBiasPerR0, r0.Median);
        List<string> warnings = [];
        if (Misfit(model, counts, r0.Median, _ => 1 + ModelCheck.ModelError + (2 * bias)) is { } misfit)
        {
            warnings.Add(misfit);
        }

        bool favoursRecords = warnings.Count == 0 && PileUp.Matters(bias, r0);
        if (PileUp.Matters(bias, r0))
        {
            warnings.Add(PileUp.Warning(bias, hasPaperMethods: false));
        }

        return new ModelCheck(warnings, favoursRecords);
    }

    /// <summary>How fast the logarithm of the number of mergers falls with rank, over the faintest three quarters.</summary>
    private static double Steepness(EventModel model)
    {
        const double QuarterLeft = 0.25;

        double totalHz = model.MergersAboveHz(0);
        double[] ranks = [.. Enumerable.Range(1, PulseRates.FittedBins).Select(edge => InverseAxis.At(edge))];
        double thresholdRank = Array.Find(ranks, rank => model.MergersAboveHz(rank) >= 0.999 * totalHz);
        double quarterRank = Array.FindLast(ranks, rank => model.MergersAboveHz(rank) <= QuarterLeft * totalHz);
        return -Math.Log(QuarterLeft) / (quarterRank - thresholdRank);
    }

    /// <summary>Null unless the count above some rank is unlikely, even for a model that is out by a factor.</summary>
    public static string? Misfit(
        EventModel model, IEnumerable<CellCount> counts, double r0, Func<double, double> toleranceAbove)
    {
        // The test counts its levels from the faintest up.
        int[] edges = [.. Enumerable.Range(1, PulseRates.FittedBins).Reverse()];
        CellCount[] fitted = [.. counts.Where(each => model.Covers(each.Live, each.Cell))];
        double Seen(int edge) => fitted.Where(each => each.Cell.RankBin < edge).Sum(each => each.Events);
        double Expected(double rank) => model.LiveSeconds * ((r0 * model.MergersAboveHz(rank)) + model.AccidentsAboveHz(rank));

        double[] seenAbove = Array.ConvertAll(edges, Seen);
        double[] expectedAbove = Array.ConvertAll(edges, edge => Expected(InverseAxis.At(edge)));
        double ToleranceAt(int level) => toleranceAbove(InverseAxis.At(edges[level]));

        if (ModelCheck.WorstLevel(seenAbove, expectedAbove, ToleranceAt) is not { } level)
        {
            return null;
        }

        return string.Create(
            CultureInfo.InvariantCulture,
            $"The loud events do not fit the model: {seenAbove[level]:F0} have a rank above {InverseAxis.At(edges[level]):G3}, "
                + $"where it expects {ModelCheck.Count(expectedAbove[level])}. Another population, or noise that the detectors "
                + $"share, would do this, and would bias every estimate.");
    }
}
