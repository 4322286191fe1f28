using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Inference;

namespace PehStream.Cli.Ensembles;

internal enum EnsembleLevel
{
    Samples,
    Events,
}

/// <summary>One value of the swept setting, or the only point of an ensemble without a sweep.</summary>
internal sealed record SweepPoint(string? Value, Settings Settings);

/// <summary>Everything that decides an ensemble's result. Run i of each point has the seed plus i.</summary>
internal sealed record EnsemblePlan(
    int Runs, EnsembleLevel Level, string? SweepKey, IReadOnlyList<SweepPoint> Points, FitRequest Request)
{
    /// <summary>Shards belong together if these are equal, and merging needs nothing else.</summary>
    public JsonObject ToJson() => new()
    {
        ["runs"] = Runs,
        ["level"] = Names.Of(Level),
        ["sweep"] = SweepKey,
        ["points"] = Json.List(Points, point => new JsonObject
        {
            ["value"] = point.Value,
            ["r0"] = point.Settings.Populations[0].R0,
            ["configuration"] = SettingsJson.Write(point.Settings),
        }),
        ["methods"] = Json.List(Request.Methods.Select(Names.Of)),
        ["sfr"] = Json.List(Request.Models.Select(Names.Of)),
        ["signals_only"] = Request.SignalsOnly,
        ["subsets"] = Request.Subsets,
        ["direction"] = Request.Direction is { } direction ? Names.Of(direction) : null,
        ["generator"] = GaussianNoise.GeneratorName,
        ["product_version"] = RunDescription.CurrentProductVersion,
    };
}
