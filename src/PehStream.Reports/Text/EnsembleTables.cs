using System.Text.Json.Nodes;
using PehStream.Formats.Text;
using PehStream.Inference.Ensembles;

namespace PehStream.Reports.Text;

/// <summary>An ensemble as sentences, a table and JSON.</summary>
internal sealed class EnsembleTables(EnsembleResult result)
{
    public string Summary
    {
        get
        {
            string sweep = result.SweepKey is null ? "" : $" at each value of {result.SweepKey}";
            string noEstimate = result.Rows.Count == 0 ? " No method gave an estimate; fit on a single run says why." : "";
            string runs = result.Runs == 1 ? "1 run" : $"{result.Runs:N0} runs";
            return $"{runs}{sweep}, at the level of {result.Level}{LevelMeaning}. "
                + $"The fit doubted its model in {result.WarnedRuns} of {result.TotalRuns}.{noEstimate}";
        }
    }

    /// <summary>For every caption, so that a table or a figure cannot be passed on without it.</summary>
    public string LevelLabel => $"level of {result.Level}";

    public IEnumerable<string> Calibrations =>
        result.Rows.Where(row => row.Summary.CalibratedEps is not null).Select(Calibration);

    private string LevelMeaning => result.Level == Names.Of(EnsembleLevel.Events)
        ? ": triggers are drawn from the response that the fit itself assumes, so this tests its statistics and not that response"
        : ": every sample is made and searched";

    public JsonObject ToJson() => new()
    {
        ["runs"] = result.Runs,
        ["level"] = result.Level,
        ["sweep"] = result.SweepKey,
        ["warned_runs"] = result.WarnedRuns,
        ["methods"] = Json.List(result.Rows, row => new JsonObject
        {
            ["method"] = Names.Of(row.Summary.Method),
            ["sfr"] = Names.Of(row.Model),
            ["value"] = row.Value,
            ["injected_r0"] = row.TrueR0,
            ["runs"] = row.Summary.Runs,
            ["median_ratio"] = row.Summary.MedianRatio,
            ["mean_ratio"] = row.Summary.MeanRatio,
            ["mean_ratio_error"] = row.Summary.MeanRatioError,
            ["half_width"] = row.Summary.HalfWidth,
            ["coverage"] = row.Summary.Coverage,
            ["median_high"] = row.Summary.MedianHigh,
            ["calibrated_eps"] = row.Summary.CalibratedEps,
        }),
    };

    public Grid ToGrid() => Grid.Of(
        result.Rows,
        (result.SweepKey ?? "r0", row => row.Value ?? $"{row.TrueR0}"),
        ("method", row => Names.Of(row.Summary.Method)),
        ("sfr", row => Names.Of(row.Model)),
        ("runs", row => $"{row.Summary.Runs}"),
        ("median / true", row => $"{row.Summary.MedianRatio:F3}"),
        ("mean / true", MeanRatio),
        ("half-width", HalfWidthOrLimit),
        ("coverage", row => Grid.Percent(row.Summary.Coverage)));

    public string ToText() => $"{Summary}\n{ToGrid().ToText()}{string.Join('\n', Calibrations)}";

    private static string MeanRatio(EnsembleRow row)
    {
        string mean = $"{row.Summary.MeanRatio:F3}";
        return row.Summary.MeanRatioError is { } error ? $"{mean} +- {error:F3}" : mean;
    }

    private static string HalfWidthOrLimit(EnsembleRow row) =>
        row.TrueR0 > 0 ? Grid.Percent(row.Summary.HalfWidth) : $"r0 < {Grid.Number(row.Summary.MedianHigh)}";

    private string Calibration(EnsembleRow row)
    {
        string point = row.Value is null ? "" : $", {result.SweepKey} = {row.Value}";
        return $"The PEH fit has no median bias at eps = {row.Summary.CalibratedEps:F3} "
            + $"({Names.Of(row.Model)}{point}, {LevelLabel}); the paper has 0.36.";
    }
}
