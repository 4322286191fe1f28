using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Reports.Network;

namespace PehStream.Reports.Text;

/// <summary>The sentence with which a fit opens: the one result to quote, or why there is none.</summary>
internal static class Headline
{
    /// <summary>An event is not worth quoting if the run is expected to hold more accidents than this at its rank.</summary>
    private const double MostAccidentsToQuote = 0.05;

    public static string Of(FitResult result)
    {
        if (result.Best is { } best)
        {
            return Rate(result, best);
        }

        if (HasLoudestOfStrain(result))
        {
            return LoudestOfStrain(result);
        }

        return result.PowerLaws.Count > 0 ? PowerLaw(result) : Reasons(result);
    }

    /// <summary>Whether it names a result that can be quoted as it stands.</summary>
    public static bool IsClean(FitResult result) =>
        HasResult(result) && result.Warnings.Count == 0 && result.Best is not { Posterior: null };

    /// <summary>Without one, the sentence gives each method's reason.</summary>
    public static bool HasResult(FitResult result) =>
        result.Estimates.Count > 0 || result.PowerLaws.Count > 0 || HasLoudestOfStrain(result);

    private static bool HasLoudestOfStrain(FitResult result) => result is { Observation.IsOfStrain: true, Records.Count: > 0 };

    private static string Rate(FitResult result, Estimate best)
    {
        string value = best.IsUpperLimit
            ? $"r0 < {Grid.Number(best.R0.High)} {FitTables.RateUnit} (95% upper limit)"
            : $"r0 = {Grid.Number(best.R0.Median)} {FitTables.RateUnit} (90% interval {FitTables.Limits(best.R0)})";
        string source = $"by the {Names.Of(best.Method)} method with {SelectionTables.EvolutionOf(best.Model)}";
        string condition = result switch
        {
            { SignalsOnly: true } => ", from signals only",
            { Selection: { } selection } => SelectionTables.Condition(selection),
            { Observation: Observation.OfDistances } => ", if the catalog is as complete as assumed",
            _ => "",
        };
        return $"{Opening(result, best)} {value}, {source}{condition}.";
    }

    private static string Opening(FitResult result, Estimate best)
    {
        // Only the paper's least-squares fits have no posterior.
        bool isBiased = best.Posterior is null;
        return (isBiased, HasWarnings: result.Warnings.Count > 0) switch
        {
            (false, false) => "The merger rate to quote is",
            (false, true) => $"{Caution(result)} its best estimate:",
            (true, false) => "Only the paper's methods gave a merger rate, and they are biased:",
            (true, true) => $"{Caution(result)} its estimate, which only the paper's biased methods gave:",
        };
    }

    /// <summary>A power law of strain's triggers mostly describes its noise, so the loudest one says more.</summary>
    private static string LoudestOfStrain(FitResult result)
    {
        CatalogEvent loudest = result.Records[^1];
        string which = $"with {result.Unit} {Grid.Number(loudest.Value)} at GPS {loudest.TimeGps:F3}";
        if (result.Observation is not Observation.OfEvents network)
        {
            return $"Strain from one detector gives no r0; {Advice(result)} its loudest trigger, {which}.";
        }

        var rated = RatedEvent.Nearest(loudest.TimeGps, network);
        bool standsOut = rated.Event.FalseAlarmHz * network.LiveTime.Seconds < MostAccidentsToQuote;
        string verdict = standsOut ? $"For now, {Advice(result)}" : "An accident could well have made";
        return $"There is no r0: {result.Skipped[0].Reason}. {verdict} its highest-ranking event, {which} "
            + $"and a false-alarm rate of {SignificantEvents.FalseAlarmRate(rated)}.";
    }

    private static string PowerLaw(FitResult result)
    {
        (FitMethod method, PowerLawFit fit) = result.PowerLaws.MaxBy(each => each.Fit.Events);
        string slope = FitTables.WithInterval(fit.Slope.Interval);
        string perYear = FitTables.WithInterval(fit.RateHz, SampleClock.SecondsPerYear);
        return $"Brightnesses give no r0; {Advice(result)} the power law by the {Names.Of(method)} method, with 90% intervals: "
            + $"a slope of {slope}, and {perYear} events a year above {Grid.Number(fit.Reference)}.";
    }

    private static string Reasons(FitResult result)
    {
        IEnumerable<string> reasons = FitTables.SkippedByReason(result).Select(each => $"from {each.Methods}: {each.Reason}");
        return $"There is no estimate {string.Join("; nor ", reasons)}.";
    }

    private static string Caution(FitResult result) => $"This fit is in doubt, so read {TheWarnings(result)} before quoting";

    private static string Advice(FitResult result) =>
        result.Warnings.Count == 0 ? "quote" : $"read {TheWarnings(result)} before quoting";

    private static string TheWarnings(FitResult result) => result.Warnings.Count == 1 ? "the warning" : "the warnings";
}
