using PehStream.Core.Configuration;

namespace PehStream.Inference.Ensembles;

/// <summary>The statistics of an ensemble. They depend only on its plan and its runs, however those were shared out.</summary>
internal sealed class EnsembleResult
{
    private readonly PlanOutline _plan;
    private readonly RunResult[] _results;

    public EnsembleResult(PlanOutline plan, IEnumerable<RunResult> results)
    {
        _plan = plan;
        _results = [.. results.DistinctBy(each => (each.Point, each.Run)).OrderBy(each => (each.Point, each.Run))];
        Rows =
        [
            .. _results
                .SelectMany(result => result.Estimates, (result, estimate) => (result.Point, Estimate: estimate))
                .GroupBy(each => (each.Point, each.Estimate.Sfr, each.Estimate.Method), each => each.Estimate)
                .OrderBy(estimates => estimates.Key)
                .Select(ToRow),
        ];
    }

    public IReadOnlyList<EnsembleRow> Rows { get; }

    public string? Level => _plan.Level;

    public string? SweepKey => _plan.SweepKey;

    /// <summary>The runs at each point; fewer than planned in a single shard.</summary>
    public int Runs => _results.CountBy(each => each.Point).Select(point => point.Value).DefaultIfEmpty().Max();

    /// <summary>The runs at all points together.</summary>
    public int TotalRuns => _results.Length;

    /// <summary>The runs in which the fit doubted its model.</summary>
    public int WarnedRuns => _results.Count(each => each.Warned);

    private EnsembleRow ToRow(IGrouping<(int Point, StarFormation Sfr, FitMethod Method), RunEstimate> estimates)
    {
        (int point, StarFormation model, FitMethod method) = estimates.Key;
        (string? value, double trueR0) = _plan.Points[point];
        Interval[] intervals = [.. estimates.Select(each => new Interval(each.R0, each.Low, each.High))];
        return new EnsembleRow(point, value, trueR0, model, MethodSummary.Of(method, intervals, trueR0), intervals);
    }
}
