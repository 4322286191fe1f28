using PehStream.Core.Configuration;
using PehStream.Inference;
using PehStream.Reports.Pages;

namespace PehStream.Reports.Reproduction;

/// <summary>The paper's experiment, done again: two streams from successive seeds, each fitted and compared.</summary>
internal sealed class PaperReproduction(Settings settings, int threads)
{
    private readonly Fitter _fitter = new(settings, threads);
    private readonly SimulatedStream[] _streams = [new(settings), new(settings with { Seed = settings.Seed + 1 })];

    /// <summary>How far the simulation has come, from 0 to 1.</summary>
    public double? Progress => _streams.Average(stream => stream.Samples) / settings.DurationSamples;

    public Task SimulateAsync(CancellationToken stop)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = stop };
        return Parallel.ForEachAsync(_streams, parallel, (stream, cancellation) =>
        {
            stream.Run(_fitter, cancellation);
            return ValueTask.CompletedTask;
        });
    }

    /// <summary>Sets the simulated streams beside the paper's.</summary>
    public (Comparison Comparison, HtmlReport Report) Compare()
    {
        var trials = new FilterTrials(settings);
        var comparison = new Comparison(settings, _streams, trials);
        return (comparison, ReproductionReport.Of(settings, _streams, comparison, trials, _fitter));
    }
}
