using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Inference.Ensembles;

/// <summary>Does runs of an ensemble, one to a core.</summary>
internal static class EnsembleRunner
{
    /// <summary>Hands on each result as its run ends, from whichever thread did it.</summary>
    public static async Task RunAsync(
        EnsemblePlan plan, IEnumerable<(int Point, int Run)> tasks, Action<RunResult> take, int threads, CancellationToken stop)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = stop };
        foreach (IGrouping<int, int> runs in tasks.GroupBy(task => task.Point, task => task.Run))
        {
            Settings settings = plan.Points[runs.Key].Settings;
            var fitter = new Fitter(settings, threads);
            Func<ulong, CancellationToken, Observation> simulate = SimulatorFor(plan.Level, settings, fitter, threads);
            await Parallel.ForEachAsync(runs, parallel, (run, cancellation) =>
            {
                ulong seed = unchecked(settings.Seed + (ulong)run);
                FitResult fit = fitter.Fit(simulate(seed, cancellation), plan.Options);
                take(ToResult(runs.Key, run, seed, fit));
                return ValueTask.CompletedTask;
            });
        }
    }

    private static Func<ulong, CancellationToken, Observation> SimulatorFor(
        EnsembleLevel level, Settings settings, Fitter fitter, int threads)
    {
        switch (level, settings.IsNetwork)
        {
            case (EnsembleLevel.Events, true):
                var network = new NetworkSimulator(settings, fitter, threads);
                return (seed, _) => network.Run(seed);
            case (EnsembleLevel.Events, false):
                var lone = new EventSimulator(settings, fitter.Response);
                return (seed, _) => lone.Run(seed);
            case (_, true):
                return (seed, stop) => SampleSimulator.RunNetwork(settings with { Seed = seed }, stop);
            default:
                return (seed, stop) => SampleSimulator.Run(settings with { Seed = seed }, stop);
        }
    }

    private static RunResult ToResult(int point, int run, ulong seed, FitResult fit)
    {
        List<RunEstimate> estimates = fit.Estimates.ConvertAll(each =>
            new RunEstimate(each.Method, each.Model, each.R0.Median, each.R0.Low, each.R0.High));
        return new RunResult(point, run, seed, fit.Events, fit.Records.Count, fit.DoubtsModel, estimates);
    }
}
