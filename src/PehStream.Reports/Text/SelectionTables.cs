using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;
using PehStream.Inference;

namespace PehStream.Reports.Text;

/// <summary>What a fit with a selection adds to the text, the JSON and the report.</summary>
internal static class SelectionTables
{
    /// <summary>The end of the headline.</summary>
    public static string Condition(SelectionSummary selection)
    {
        string threshold = selection.FarPerYear is { } farPerYear ? $" and a false-alarm rate under {farPerYear} a year" : "";
        return $", for masses that are {selection.Masses}{threshold}";
    }

    public static string EvolutionOf(StarFormation model) =>
        model == StarFormation.PowerLaw ? $"evolution (1+z)^{StarFormations.Kappa}" : $"star formation model {Names.Of(model)}";

    public static string Caption(SelectionSummary selection)
    {
        string error =
            selection.RelativeError > 0 ? $", with a Monte Carlo error of {Grid.Percent(selection.RelativeError)}" : "";
        return $"Sensitive volume-time with {EvolutionOf(selection.Model)}: {Grid.Number(selection.Gpc3Years)} Gpc^3 yr{error}";
    }

    public static Grid Runs(SelectionSummary selection) => Grid.Of(
        selection.Runs,
        ("run", run => run.Name),
        ("days", run => Grid.Number(run.LiveSeconds / SampleClock.SecondsPerDay)),
        ("Gpc^3 yr", run => Grid.Number(run.Gpc3Years)),
        ("expected", run => $"{run.Expected:N1}"),
        ("observed", run => $"{run.Observed:N0}"));

    public static JsonObject ToJson(SelectionSummary selection) => new()
    {
        ["name"] = selection.Name,
        ["masses"] = selection.Masses,
        ["sfr"] = Names.Of(selection.Model),
        ["far_per_year"] = selection.FarPerYear,
        ["vt"] = selection.Gpc3Years,
        ["vt_error"] = selection.Gpc3Years * selection.RelativeError,
        ["runs"] = Json.List(selection.Runs, run => new JsonObject
        {
            ["name"] = run.Name,
            ["live_seconds"] = run.LiveSeconds,
            ["vt"] = run.Gpc3Years,
            ["expected"] = run.Expected,
            ["observed"] = run.Observed,
        }),
    };
}
