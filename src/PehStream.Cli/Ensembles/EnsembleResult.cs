using System.Text.Json.Nodes;
using PehStream.Cli.Output;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Text;
using PehStream.Inference.Ensembles;
using PehStream.Inference.Statistics;

namespace PehStream.Cli.Ensembles;

/// <summary>One method under one star formation model, at one point of the sweep.</summary>
internal sealed record EnsembleRow(
    int Point, string? Value, double TrueR0, StarFormation Model, MethodSummary Summary, IReadOnlyList<Interval> Estimates);

/// <summary>The statistics of an ensemble. They depend only on its plan and its runs, however those were shared out.</summary>
internal sealed class EnsembleResult
{
    private readonly JsonObject _plan;
    private readonly RunResult[] _results;

    public EnsembleResult(JsonObject plan, IEnumerable<RunResult> results)
    {
        _plan = plan;
        _results = [.. results.DistinctBy(each => (each.Point, each.Run)).OrderBy(each => (each.Point, each.Run))];
        Rows =
        [
            .. from result in _results
            from estimate in result.Estimates
            group new Interval(estimate.R0, estimate.Low, estimate.High) by (
                result.Point, estimate.Sfr, estimate.Method) into intervals
            orderby intervals.Key
            let point = PointsOf(plan)[intervals.Key.Point]!
            let r0 = (double)point.Field("r0")
            select new EnsembleRow(
                intervals.Key.Point,
                (string?)point["value"],
                r0,
                intervals.Key.Sfr,
                MethodSummary.Of(intervals.Key.Method, [.. intervals], r0),
                [.. intervals]),
        ];
    }

    public IReadOnlyList<EnsembleRow> Rows { get; }

    public string? SweepKey => (string?)_plan["sweep"];

    /// <summary>The runs at each point; fewer than planned in a single shard.</summary>
    public int Runs => _results.CountBy(each => each.Point).Select(point => point.Value).DefaultIfEmpty().Max();

    public string Summary =>
        $"{Runs:N0} runs{(SweepKey is null ? "" : $" at each value of {SweepKey}")}, at the level of {_plan["level"]}. "
        + $"fit doubted its model in {_results.Count(each => each.Warned)} of "
        + $"{_results.Length}.{(Rows.Count == 0 ? " There were too few events for any estimate." : "")}";

    public IEnumerable<string> Calibrations =>
        Rows.Where(row => row.Summary.CalibratedEps is not null)
            .Select(row =>
                $"The PEH fit has no median bias at eps = {row.Summary.CalibratedEps:F3} "
                    + $"({Names.Of(row.Model)}{(row.Value is null ? "" : $", {SweepKey} = {row.Value}")}); the paper has 0.36.");

    public static JsonArray PointsOf(JsonObject plan) => plan.Field("points").AsArray();

    public static int RunsOf(JsonObject plan) => (int)plan.Field("runs");

    public JsonObject ToJson() => new()
    {
        ["runs"] = Runs,
        ["level"] = (string?)_plan["level"],
        ["sweep"] = SweepKey,
        ["warned_runs"] = _results.Count(each => each.Warned),
        ["methods"] = Json.List(Rows, row => new JsonObject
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
        Rows,
        (SweepKey ?? "r0", row => row.Value ?? $"{row.TrueR0}"),
        ("method", row => Names.Of(row.Summary.Method)),
        ("sfr", row => Names.Of(row.Model)),
        ("runs", row => $"{row.Summary.Runs}"),
        ("median / true", row => $"{row.Summary.MedianRatio:F3}"),
        ("mean / true", row => $"{row.Summary.MeanRatio:F3}{(row.Summary.MeanRatioError is { } error ? $" +- {error:F3}" : "")}"),
        ("half-width", row =>
            row.TrueR0 > 0 ? Grid.Percent(row.Summary.HalfWidth) : $"r0 < {Grid.Number(row.Summary.MedianHigh)}"),
        ("coverage", row => Grid.Percent(row.Summary.Coverage)));
}
