using System.Text.Json.Nodes;
using PehStream.Core.Detectors;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Inference.Ensembles;

namespace PehStream.Pipeline.Ensembles;

/// <summary>An ensemble's plan as its shards store it.</summary>
internal static class PlanJson
{
    /// <summary>Shards belong together if these are equal, and merging needs nothing else.</summary>
    public static JsonObject Write(EnsemblePlan plan) => new()
    {
        ["runs"] = plan.Runs,
        ["level"] = Names.Of(plan.Level),
        ["sweep"] = plan.SweepKey,
        ["points"] = Json.List(plan.Points, point => new JsonObject
        {
            ["value"] = point.Value,
            ["r0"] = point.Settings.Populations[0].R0,
            ["configuration"] = SettingsJson.Write(point.Settings),
        }),
        ["methods"] = Json.List(plan.Options.Methods.Select(Names.Of)),
        ["sfr"] = Json.List(plan.Options.Models.Select(Names.Of)),
        ["signals_only"] = plan.Options.SignalsOnly,
        ["subsets"] = plan.Options.Subsets,
        ["direction"] = plan.Options.Direction is { } direction ? Names.Of(direction) : null,
        ["generator"] = GaussianNoise.GeneratorName,
        ["product_version"] = RunDescription.CurrentProductVersion,
    };

    /// <summary>The first key at which two plans differ, with both values, or null if they are the same.</summary>
    public static string? Difference(JsonNode? found, JsonNode? wanted, string key = "")
    {
        string foundText = found?.ToJsonString() ?? "unset";
        string wantedText = wanted?.ToJsonString() ?? "unset";
        if (foundText == wantedText)
        {
            return null;
        }

        IEnumerable<string?> differences = (found, wanted) switch
        {
            (JsonObject a, JsonObject b) => a.Concat(b).Select(field => Difference(a[field.Key], b[field.Key], field.Key)),
            (JsonArray a, JsonArray b) when a.Count == b.Count => a.Zip(b, (x, y) => Difference(x, y, key)),
            (JsonArray or JsonObject, _) or (_, JsonArray or JsonObject) => [$"its {key} differ"],
            _ => [$"its {key} is {foundText}, not {wantedText}"],
        };
        return differences.FirstOrDefault(difference => difference is not null);
    }

    public static PlanOutline ReadOutline(JsonObject plan)
    {
        static (string? Value, double TrueR0) ReadPoint(JsonNode? point) =>
            ((string?)point!["value"], (double)point.Field("r0"));

        return new PlanOutline(
            (int)plan.Field("runs"),
            (string?)plan["level"],
            (string?)plan["sweep"],
            [.. plan.Field("points").AsArray().Select(ReadPoint)]);
    }
}
