using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Inference.Statistics;

namespace PehStream.Cli.Fitting;

/// <summary>The tables and sentences of a fit, which the terminal and the report share.</summary>
internal static class FitTables
{
    /// <summary>
    /// The truth, for comparison afterwards. Only a simulated run knows it: a table's settings are merely assumed.
    /// </summary>
    public static double? InjectedR0(FitResult result) =>
        result.Observation is Observation.OfTriggers { Rows: null, Settings: { Input.Kind: InputKind.Simulation } settings }
            ? settings.Populations[0].R0
            : null;

    public static string WithInterval(Estimate estimate) =>
        estimate.IsUpperLimit ? $"below {Grid.Number(estimate.R0.High)}" : WithInterval(estimate.R0);

    public static string WithInterval(Interval interval, double scale = 1) =>
        $"{Grid.Number(scale * interval.Median)} ({Grid.Number(scale * interval.Low)} to {Grid.Number(scale * interval.High)})";

    public static string Heading(FitResult result) =>
        $"Merger rate density r0, Gpc^-3 yr^-1{(InjectedR0(result) is { } truth ? $" (injected: {truth})" : "")}"
        + (result.SignalsOnly ? ", from signals only" : "");

    public static Grid Estimates(FitResult result)
    {
        double? truth = InjectedR0(result) is > 0 and { } r0 ? r0 : null;
        string[] header =
        [
            "method",
            "sfr",
            "r0",
            "90% interval",
            "events",
            .. truth is null ? Array.Empty<string>() : ["of injected"],
        ];
        return new Grid(header, result.Estimates.Select(each => ((string[])
        [
            Names.Of(each.Method),
            Names.Of(each.Model),
            each.IsUpperLimit ? $"< {Grid.Number(each.R0.High)}" : Grid.Number(each.R0.Median),
            each.IsUpperLimit ? "95% upper limit" : $"{Grid.Number(each.R0.Low)} to {Grid.Number(each.R0.High)}",
            $"{each.Events:N0}",
            each.IsUpperLimit ? "-" : $"{each.R0.Median / truth:F2}",
        ])[..header.Length]));
    }

    public static Grid PowerLaws(FitResult result) =>
        new(
            ["method", "slope (90%)", "events a year (90%)", "above", "events"],
            result.PowerLaws.Select(each =>
                (string[])
                    [
                        Names.Of(each.Method),
                        WithInterval(each.Fit.Slope.Interval),
                        WithInterval(each.Fit.RateHz, SampleClock.SecondsPerYear),
                        Grid.Number(each.Fit.Reference),
                        $"{each.Fit.Events:N0}",
                    ]));

    public static Grid Records(FitResult result)
    {
        const double LastPlainSeconds = 1e8;
        bool isNamed = result.Records.Any(record => record.Name is not null),
            isDated = result.Records is [{ TimeGps: > LastPlainSeconds and < 1e10 }, ..];
        string[] Row(string time, string date, string value, string name) =>
            [time, .. isDated ? [date] : Array.Empty<string>(), value, .. isNamed ? [name] : Array.Empty<string>()];
        return new Grid(
            Row("GPS time", "UTC", result.Unit, "name"),
            result.Records.Select(each =>
                Row(
                    $"{each.TimeGps:F3}",
                    isDated ? $"{GpsTime.ToUtc(each.TimeGps):yyyy-MM-dd HH:mm:ss}" : "",
                    $"{each.Value:G7}",
                    each.Name ?? "")));
    }

    public static Grid SubsetTests(IEnumerable<SubsetTest> tests) =>
        new(
            ["subsets", "records", "distance", "probability"],
            tests.Select(test =>
                (string[])
                    [
                        $"{test.Subsets}",
                        $"{test.FirstRecords}, {test.SecondRecords}",
                        $"{test.Distance:F2}",
                        $"{test.Probability:F2}",
                    ]));

    public static string Summary(FitResult result)
    {
        string rows = result.Observation.Rows is not { } counts
            ? ""
            : $" Of {counts.Read:N0} rows, {counts.Used:N0} were used; dropped: {counts.NoValue:N0} with no value, "
                + $"{counts.OutsideLiveTime:N0} outside live time, {counts.Filtered:N0} filtered, "
                + $"{counts.OlderVersion:N0} older versions."
                + (counts.CommentedOut > 0 ? $" {counts.CommentedOut:N0} more lines are commented out." : "");
        return $"{result.Events:N0} events in {Durations.Rounded(result.Observation.Live.Seconds)} of live time.{rows}";
    }

    public static IEnumerable<string> Skipped(FitResult result) =>
        result
            .Skipped.GroupBy(each => each.Reason, each => Names.Of(each.Method))
            .Select(methods => $"No estimate from {string.Join(", ", methods)}: {methods.Key}.");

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
            string level =
                result.Observation is Observation.OfDistances
                    ? $"within {Grid.Number(forecast.Level)} Mpc"
                    : $"above {Grid.Number(forecast.Level)} {result.Unit}";
            string what = forecast.IsRecord ? "a new record" : "an event";
            yield return $"Forecast: {Grid.Percent(forecast.Probability)} chance of {what} ({level}) "
                + $"in the next {Durations.Rounded(forecast.Seconds)} of live time.";
        }
    }
}
