using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Inference.Strain;

namespace PehStream.Reports.Text;

/// <summary>A fit as JSON. docs/commands.md lists the keys.</summary>
internal static class FitJson
{
    public static JsonObject Of(FitResult result) => new()
    {
        ["live_seconds"] = result.Observation.LiveTime.Seconds,
        ["events"] = result.Events,
        ["rows"] = result.Observation.Rows is { } rows ? Of(rows) : null,
        ["table"] = result.Observation.Reading is { } reading ? ReadingText.ToJson(reading) : null,
        ["unit"] = result.Unit,
        ["records"] = Records(result),
        ["subsets"] = result.Subsets,
        ["direction"] = Names.Of(result.Direction),
        ["signals_only"] = result.SignalsOnly,
        ["best"] = Best(result),
        ["estimates"] = Estimates(result),
        ["injected_r0"] = FitTables.InjectedR0(result),
        ["sensitivity"] = result.Sensitivity is { } sensitivity ? Of(sensitivity) : null,
        ["selection"] = result.Selection is { } selection ? SelectionTables.ToJson(selection) : null,
        ["power_laws"] = PowerLaws(result),
        ["skipped"] = Skipped(result),
        ["subset_tests"] = SubsetTests(result),
        ["kappa_fit"] = result.Slope is { } slope ? Of(slope) : null,
        ["forecasts"] = Forecasts(result),
        ["assumptions"] = Json.List(result.Assumptions),
        ["warnings"] = Json.List(result.Warnings),
    };

    public static JsonObject? Best(FitResult result) => result.Best is { } best ? Of(best) : null;

    public static JsonArray Estimates(FitResult result) => Json.List(result.Estimates, Of);

    private static JsonArray Records(FitResult result) => Json.List(result.Records, each => new JsonObject
    {
        ["time"] = each.TimeGps,
        ["value"] = each.Value,
        ["name"] = each.Name,
    });

    private static JsonArray PowerLaws(FitResult result) => Json.List(result.PowerLaws, each => new JsonObject
    {
        ["method"] = Names.Of(each.Method),
        ["slope"] = Of(each.Fit.Slope.Interval),
        ["rate_per_year"] = Of(each.Fit.RateHz, SampleClock.SecondsPerYear),
        ["above"] = each.Fit.Reference,
        ["events"] = each.Fit.Events,
    });

    private static JsonArray Skipped(FitResult result) => Json.List(result.Skipped, each => new JsonObject
    {
        ["method"] = Names.Of(each.Method),
        ["reason"] = each.Reason,
    });

    private static JsonArray SubsetTests(FitResult result) => Json.List(result.SubsetTests, each => new JsonObject
    {
        ["subsets"] = each.Subsets,
        ["distance"] = each.Distance,
        ["probability"] = each.Probability,
    });

    private static JsonArray Forecasts(FitResult result) => Json.List(result.Forecasts, each => new JsonObject
    {
        ["seconds"] = each.Seconds,
        ["level"] = each.Level,
        ["is_record"] = each.IsRecord,
        ["probability"] = each.Probability,
    });

    private static JsonObject Of(Estimate estimate) => new()
    {
        ["method"] = Names.Of(estimate.Method),
        ["sfr"] = Names.Of(estimate.Model),
        ["r0"] = estimate.R0.Median,
        ["low"] = estimate.R0.Low,
        ["high"] = estimate.R0.High,
        ["events"] = estimate.Events,
        ["upper_limit"] = estimate.IsUpperLimit,
    };

    private static JsonObject Of(RowCounts rows) => new()
    {
        ["read"] = rows.Read,
        ["used"] = rows.Used,
        ["no_value"] = rows.NoValue,
        ["outside_live_time"] = rows.OutsideLiveTime,
        ["filtered"] = rows.Filtered,
        ["older_version"] = rows.OlderVersion,
        ["duplicate"] = rows.Duplicate,
        ["commented_out"] = rows.CommentedOut,
    };

    private static JsonObject Of(SensitivitySummary sensitivity) => new()
    {
        ["vt"] = sensitivity.VolumeTimeGpc3Years,
        ["vt_error"] = sensitivity.RelativeError * sensitivity.VolumeTimeGpc3Years,
        ["found_injections"] = sensitivity.Injections,
        ["masses"] = sensitivity.Masses,
    };

    private static JsonObject Of(SlopeFit slope) => new() { ["r0"] = Of(slope.R0), ["kappa"] = Of(slope.Kappa) };

    private static JsonObject Of(Interval interval, double scale = 1) =>
        new() { ["median"] = scale * interval.Median, ["low"] = scale * interval.Low, ["high"] = scale * interval.High };
}
