using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Formats.Text;
using PehStream.Inference;

namespace PehStream.Reports.Text;

/// <summary>A fit as JSON. docs/commands.md lists the keys.</summary>
internal static class FitJson
{
    public static JsonObject Of(FitResult result) =>
        new()
        {
            ["live_seconds"] = result.Observation.LiveTime.Seconds,
            ["events"] = result.Events,
            ["rows"] = result.Observation.Rows is not { } rows
                ? null
                : new JsonObject
                {
                    ["read"] = rows.Read,
                    ["used"] = rows.Used,
                    ["no_value"] = rows.NoValue,
                    ["outside_live_time"] = rows.OutsideLiveTime,
                    ["filtered"] = rows.Filtered,
                    ["older_version"] = rows.OlderVersion,
                    ["commented_out"] = rows.CommentedOut,
                },
            ["unit"] = result.Unit,
            ["records"] = Json.List(result.Records, each => new JsonObject
            {
                ["time"] = each.TimeGps,
                ["value"] = each.Value,
                ["name"] = each.Name,
            }),
            ["subsets"] = result.Subsets,
            ["direction"] = Names.Of(result.Direction),
            ["signals_only"] = result.SignalsOnly,
            ["estimates"] = Estimates(result),
            ["injected_r0"] = FitTables.InjectedR0(result),
            ["power_laws"] = Json.List(result.PowerLaws, each => new JsonObject
            {
                ["method"] = Names.Of(each.Method),
                ["slope"] = Of(each.Fit.Slope.Interval),
                ["rate_per_year"] = Of(each.Fit.RateHz, SampleClock.SecondsPerYear),
                ["above"] = each.Fit.Reference,
                ["events"] = each.Fit.Events,
            }),
            ["skipped"] = Json.List(result.Skipped, each => new JsonObject
            {
                ["method"] = Names.Of(each.Method),
                ["reason"] = each.Reason,
            }),
            ["subset_tests"] = Json.List(result.SubsetTests, each => new JsonObject
            {
                ["subsets"] = each.Subsets,
                ["distance"] = each.Distance,
                ["probability"] = each.Probability,
            }),
            ["kappa_fit"] = result.Slope is { } slope
                ? new JsonObject { ["r0"] = Of(slope.R0), ["kappa"] = Of(slope.Kappa) }
                : null,
            ["forecasts"] = Json.List(result.Forecasts, each => new JsonObject
            {
                ["seconds"] = each.Seconds,
                ["level"] = each.Level,
                ["is_record"] = each.IsRecord,
                ["probability"] = each.Probability,
            }),
            ["assumptions"] = Json.List(result.Assumptions),
            ["warnings"] = Json.List(result.Warnings),
        };

    public static JsonArray Estimates(FitResult result) => Json.List(result.Estimates, each => new JsonObject
    {
        ["method"] = Names.Of(each.Method),
        ["sfr"] = Names.Of(each.Model),
        ["r0"] = each.R0.Median,
        ["low"] = each.R0.Low,
        ["high"] = each.R0.High,
        ["events"] = each.Events,
        ["upper_limit"] = each.IsUpperLimit,
    });

    private static JsonObject Of(Interval interval, double scale = 1) =>
        new() { ["median"] = scale * interval.Median, ["low"] = scale * interval.Low, ["high"] = scale * interval.High };
}
