using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Inference.Methods;

namespace PehStream.Reports.Text;

/// <summary>The tables and sentences of a fit, which the terminal and the report share.</summary>
internal static class FitTables
{
    public const string RateUnit = "Gpc^-3 yr^-1";
    public const string PowerLawsCaption = "Power law of the rate above a brightness";
    public const string SubsetTestsCaption = "Two-dimensional Kolmogorov-Smirnov test between the two halves";

    /// <summary>
    /// The truth, for comparison afterwards. Only a simulated run knows it: a table's settings are merely assumed.
    /// </summary>
    public static double? InjectedR0(FitResult result)
    {
        Settings settings = result.Observation.Settings;

        // A network's export has its run's settings, and a note for any that the user has changed.
        bool isRun = result.Observation is Observation.OfTriggers { Rows: null } or Observation.OfEvents { Notes: [] };
        return isRun && settings.Input.Kind == InputKind.Simulation ? settings.Populations[0].R0 : null;
    }

    public static string WithInterval(Estimate estimate) =>
        estimate.IsUpperLimit ? $"below {Grid.Number(estimate.R0.High)}" : WithInterval(estimate.R0);

    public static string WithInterval(Interval interval, double scale = 1) =>
        $"{Grid.Number(scale * interval.Median)} ({Limits(interval, scale)})";

    public static string Limits(Interval interval, double scale = 1) =>
        $"{Grid.Number(scale * interval.Low)} to {Grid.Number(scale * interval.High)}";

    public static string Heading(FitResult result)
    {
        string injected = InjectedR0(result) is { } truth ? $" (injected: {truth})" : "";
        string selection = result.SignalsOnly ? ", from signals only" : "";
        return $"Merger rate density r0, {RateUnit}{injected}{selection}{Comparison(result)}";
    }

    public static Grid Estimates(FitResult result)
    {
        List<(string, Func<Estimate, string>)> columns =
        [
            ("method", each => Names.Of(each.Method)),
            ("sfr", each => Names.Of(each.Model)),
            ("r0", each => each.IsUpperLimit ? $"< {Grid.Number(each.R0.High)}" : Grid.Number(each.R0.Median)),
            ("90% interval", each => each.IsUpperLimit ? "95% upper limit" : Limits(each.R0)),
            ("events", each => $"{each.Events:N0}"),
        ];
        double? injectedR0 = InjectedR0(result);
        if (injectedR0 > 0)
        {
            columns.Add(("of injected", each => each.IsUpperLimit ? "-" : $"{each.R0.Median / injectedR0:F2}"));
        }

        return Grid.Of(result.Estimates, [.. columns]);
    }

    public static Grid PowerLaws(FitResult result) => Grid.Of(
        result.PowerLaws,
        ("method", each => Names.Of(each.Method)),
        ("slope (90%)", each => WithInterval(each.Fit.Slope.Interval)),
        ("events a year (90%)", each => WithInterval(each.Fit.RateHz, SampleClock.SecondsPerYear)),
        ("above", each => Grid.Number(each.Fit.Reference)),
        ("events", each => $"{each.Fit.Events:N0}"));

    public static Grid Records(FitResult result)
    {
        List<(string, Func<CatalogEvent, string>)> columns = [("GPS time", each => $"{each.TimeGps:F3}")];
        if (result.Records.Count > 0 && (result.Observation.Reading?.HasDates ?? GpsTime.HasDate(result.Records[0].TimeGps)))
        {
            columns.Add(("UTC", each => GpsTime.ToUtcText(each.TimeGps)));
        }

        bool isRank = result.Observation is Observation.OfEvents;
        columns.Add((result.Unit, each => isRank ? $"{each.Value:F2}" : $"{each.Value:G7}"));
        if (result.Records.Any(record => record.Name is not null))
        {
            columns.Add(("name", each => each.Name ?? ""));
        }

        return Grid.Of(result.Records, [.. columns]);
    }

    public static Grid SubsetTests(IEnumerable<SubsetTest> tests) => Grid.Of(
        tests,
        ("subsets", test => $"{test.Subsets}"),
        ("records", test => $"{test.FirstRecords}, {test.SecondRecords}"),
        ("distance", test => $"{test.Distance:F2}"),
        ("probability", test => $"{test.Probability:F2}"));

    public static string Summary(FitResult result)
    {
        string events = $"{result.Events:N0} events in {Durations.Rounded(result.Observation.LiveTime.Seconds)} "
            + $"of {TimeName(result)}";
        if (result.Observation is Observation.OfEvents network)
        {
            string slides = Durations.Rounded(SampleClock.ToSeconds(network.Background.SlidSamples));
            return $"{events} in {string.Join(", ", network.Settings.Ifos)}, against {slides} of background from time slides.";
        }

        return result.Observation.Rows is { } rows ? $"{events}. {RowSummary(rows)}" : $"{events}.";
    }

    /// <summary>If no method gave a result, the headline has said this already.</summary>
    public static IEnumerable<string> Skipped(FitResult result) =>
        Headline.HasResult(result)
            ? SkippedByReason(result).Select(each => $"No estimate from {each.Methods}: {each.Reason}.")
            : [];

    public static IEnumerable<(string Methods, string Reason)> SkippedByReason(FitResult result) =>
        result
            .Skipped.GroupBy(each => each.Reason, each => Names.Of(each.Method))
            .Select(methods => (string.Join(", ", methods), methods.Key));

    public static IEnumerable<string> Assumptions(FitResult result) =>
        [.. result.Assumptions, $"Records are taken from {result.Subsets} subset(s), direction {Names.Of(result.Direction)}."];

    /// <summary>The joint fit and the forecasts.</summary>
    public static IEnumerable<string> Outlook(FitResult result)
    {
        if (result.Slope is { } slope)
        {
            yield return $"With e(z) = (1+z)^kappa: r0 = {WithInterval(slope.R0)}, kappa = {WithInterval(slope.Kappa)}.";
        }

        foreach (Forecast forecast in result.Forecasts)
        {
            string level = result.Observation switch
            {
                Observation.OfDistances => $"within {Grid.Number(forecast.Level)} Mpc",
                Observation.OfEvents => $"a rank above {Grid.Number(forecast.Level)}",
                _ => $"above {Grid.Number(forecast.Level)} {result.Unit}",
            };
            string what = forecast.IsRecord ? "a new record" : "an event";
            yield return $"Forecast: {Grid.Percent(forecast.Probability)} chance of {what} ({level}) "
                + $"in the next {Durations.Rounded(forecast.Seconds)} of {TimeName(result)}.";
        }
    }

    private static string TimeName(FitResult result) =>
        result.Observation is Observation.OfEvents ? "coincident time" : "live time";

    /// <summary>Says what the other rows are for, so that nobody takes them for a choice.</summary>
    private static string Comparison(FitResult result)
    {
        if (result.Best is { Posterior: not null } && result.Estimates.Exists(each => each.Posterior is null))
        {
            return ", with the paper's biased methods for comparison";
        }

        return result.Estimates.Count > 1 ? ", for comparison" : "";
    }

    private static string RowSummary(RowCounts rows)
    {
        string commentedOut = rows.CommentedOut > 0 ? $" {rows.CommentedOut:N0} more lines are commented out." : "";
        return $"Of {rows.Read:N0} rows, {rows.Used:N0} were used; dropped: {rows.NoValue:N0} with no value, "
            + $"{rows.OutsideLiveTime:N0} outside live time, {rows.Filtered:N0} filtered, "
            + $"{rows.OlderVersion:N0} older versions, {rows.Duplicate:N0} duplicates.{commentedOut}";
    }
}
