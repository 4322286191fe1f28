using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Ensembles;

namespace PehStream.Cli.Ensembles;

/// <summary>Does the runs that a shard still lacks, one to a core.</summary>
internal static class EnsembleRunner
{
    public static async Task RunAsync(EnsemblePlan plan, ShardFile file, int threads, CancellationToken stop)
    {
        HashSet<(int, int)> done = [.. file.Contents.Results.Select(result => (result.Point, result.Run))];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = stop };
        foreach (
            IGrouping<int, int> runs in file
                .Contents.Shard.Tasks(plan.Points.Count, plan.Runs)
                .Where(task => !done.Contains(task))
                .GroupBy(task => task.Point, task => task.Run))
        {
            Settings settings = plan.Points[runs.Key].Settings;
            var fitter = new Fitter(settings, threads);
            EventSimulator? events = plan.Level == EnsembleLevel.Events ? new EventSimulator(settings, fitter.Response) : null;
            await Parallel.ForEachAsync(runs, parallel, (run, cancellation) =>
            {
                ulong seed = unchecked(settings.Seed + (ulong)run);
                Observation.OfTriggers observation = events?.Run(seed)
                    ?? SampleSimulator.Run(settings with { Seed = seed }, cancellation);
                FitResult fit = fitter.Fit(observation, plan.Request);
                file.Append(
                    new RunResult(
                        runs.Key,
                        run,
                        seed,
                        fit.Events,
                        fit.Records.Count,
                        fit.DoubtsModel,
                        fit.Estimates.ConvertAll(each => new RunEstimate(
                            each.Method, each.Model, each.R0.Median, each.R0.Low, each.R0.High))));
                return ValueTask.CompletedTask;
            });
        }
    }
}
