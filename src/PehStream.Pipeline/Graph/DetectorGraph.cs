using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Journal;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline.Graph;

/// <summary>The whole chain: source, inject, slice, gate, filter, track, log.</summary>
internal sealed class DetectorGraph(
    Settings settings, IBatchSource input, ISearch search, RunJournal journal, RunState state, RunOptions options)
{
    /// <summary>Runs from the state's checkpoint. A stop drains what is in flight; an abort or any fault drops it.</summary>
    public async Task<RunEnding> RunAsync(CancellationToken stop, CancellationToken abort)
    {
        using var fault = CancellationTokenSource.CreateLinkedTokenSource(abort);
        using var stages = new Stages(options.Threads, options.Time, fault.Token);
        Checkpoint start = state.Checkpoint;
        int detectors = settings.Detectors.Count;
        var pool = new BatchPool(search.Margins, detectors, options.Threads, options.BatchSlices);
        var tracker = new Tracker(settings, settings.Detectors.Single(), start);

        var source = stages.Parallel("source", input.Fill);
        var searched = source.Then(stages.Parallel("inject", input.Inject));
        foreach (SearchStage stage in search.Stages)
        {
            searched = searched.Then(stages.Parallel(stage.Name, () => stage.ForWorker(detectors)));
        }

        var track = stages.InOrder("track", start.Settled.Sample, pool, batch =>
        {
            Findings findings = tracker.Track(batch.Channels.Single());
            pool.Return(batch);
            return findings;
        });
        var log = stages.GroupCommit("log", journal.Append, input.InjectionRateHz * options.BatchSlices * 2);

        searched.Then(track).Then(log);

        input.Resume(start);
        var pacer = new Pacer(settings, search.Margins, start.Settled.Sample, options.Time);
        state.Start(pacer, stages.Meters);
        Task<RunEnding> pumping = new BatchPump(input, pool, source).RunAsync(pacer, start.Settled.Sample, stop, fault.Token);
        Task watching = journal.WatchAsync(log.Completion, options.Time);
        await Faults.WhenAllAsync([pumping, watching, .. stages.Completions], fault, CancellationToken.None);
        input.ThrowIfCutShort();
        return await pumping;
    }
}
