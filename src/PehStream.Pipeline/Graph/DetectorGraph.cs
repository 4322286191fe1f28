using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Core.Search.Window;
using PehStream.Core.Signal.Filters;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Journal;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline.Graph;

/// <summary>The whole chain: source, inject, slice, gate, filter, track, log.</summary>
internal sealed class DetectorGraph(
    Settings settings, IBatchSource input, WindowFilter windowFilter, RunJournal journal, RunState state, RunOptions options)
{
    /// <summary>Runs from the state's checkpoint. A stop drains what is in flight; an abort or any fault drops it.</summary>
    public async Task<RunEnding> RunAsync(CancellationToken stop, CancellationToken abort)
    {
        using var fault = CancellationTokenSource.CreateLinkedTokenSource(abort);
        using var stages = new Stages(options.Threads, options.Time, fault.Token);
        Checkpoint start = state.Checkpoint;
        var pool = new BatchPool(settings.Search, options.Threads, options.BatchSlices);
        var search = new SliceSearch(settings.Search, windowFilter);
        var tracker = new Tracker(settings, start);

        var source = stages.Parallel("source", input.Fill);
        var inject = stages.Parallel("inject", input.Inject);
        var slice = stages.Parallel("slice", new Slicer(settings.Search).Slice);
        var gate = stages.Parallel("gate", search.Gate);
        var filter = stages.Parallel("filter", search.Filter);
        var track = stages.InOrder("track", start.Settled.Sample, pool, batch =>
        {
            Findings findings = tracker.Track(batch);
            pool.Return(batch);
            return findings;
        });
        var log = stages.GroupCommit("log", journal.Append, input.PulseRateHz * options.BatchSlices * 2);

        source.Then(inject).Then(slice).Then(gate).Then(filter).Then(track).Then(log);

        input.Resume(start);
        var pacer = new Pacer(settings, start.Settled.Sample, options.Time);
        state.Start(pacer, stages.Meters);
        Task<RunEnding> pumping = new BatchPump(input, pool, source).RunAsync(pacer, start.Settled.Sample, stop, fault.Token);
        Task watching = journal.WatchAsync(log.Completion, options.Time);
        await Faults.WhenAllAsync([pumping, watching, .. stages.Completions], fault, CancellationToken.None);
        input.ThrowIfCutShort();
        return await pumping;
    }
}
