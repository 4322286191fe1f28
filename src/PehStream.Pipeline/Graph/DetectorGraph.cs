using System.Threading.Tasks.Dataflow;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Frames;
using PehStream.Pipeline.Journal;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Planning;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline.Graph;

/// <summary>The whole stream: source, inject, the stages of the search, track, log; and beside it the frames.</summary>
internal sealed class DetectorGraph(Settings settings, RunParts parts, RunJournal journal, RunState state, RunOptions options)
{
    /// <summary>Runs from the state's checkpoint. A stop drains what is in flight; an abort or any fault drops it.</summary>
    public async Task<RunEnding> RunAsync(CancellationToken stop, CancellationToken abort)
    {
        (BatchSource input, ISearch search, IStreamTracker tracker, FrameOutput? frames) = parts;
        int workers = Math.Min(options.Threads, input.MostWorkers);
        int detectors = settings.Detectors.Count;
        int batchSlices = input.SlicesPerBatch(options.BatchSlices, workers, detectors);
        Checkpoint start = StartOf(state.Checkpoint);
        long firstSample = Math.Max(0, start.Settled.Sample - tracker.RehearsalSamples);

        using var fault = CancellationTokenSource.CreateLinkedTokenSource(abort);
        using var stages = new Stages(workers, options.Time, fault.Token);
        var pool = new BatchPool(search.Margins, detectors, workers, batchSlices, input.BatchesPerWorker);

        Findings? Track(Batch batch)
        {
            Findings? findings = null;
            if (batch.Range.Start < start.Settled.Sample)
            {
                tracker.Rehearse(batch);
                if (tracker.TakeOpening() is { } opening)
                {
                    // It must be a frame of its own, and the log stage has had nothing yet.
                    journal.Append([opening]);
                }
            }
            else if (!IsCutShortInShare(batch))
            {
                findings = tracker.Track(batch);
                input.OnSearched(batch);
            }

            pool.Return(batch);
            return findings;
        }

        ParallelStage source = stages.Parallel("source", input.Fill);
        ParallelStage searched = source.Then(stages.Parallel("inject", input.Inject));
        foreach (SearchStage stage in search.Stages)
        {
            searched = searched.Then(stages.Parallel(stage.Name, () => stage.ForWorker(detectors)));
        }

        double rowsPerBatch = input.InjectionRateHz * SampleClock.ToSeconds(detectors * batchSlices * SampleClock.SliceSamples);
        IPropagatorBlock<Batch, Findings> track = stages.InOrder("track", firstSample, pool, Track);
        ITargetBlock<Findings> log = stages.InGroups("log", journal.Append, rowsPerBatch);
        searched.Then(track).Then(log);

        input.Resume(start);
        frames?.Resume(start, journal.EarlierEndSample);
        state.FindingsLogged += findings => frames?.OnLogged(findings.Checkpoint);
        var pacer = new Pacer(settings, search.Margins, start.Settled.Sample, options.Time);
        Task<bool> writing = frames?.RunAsync(stages, pacer, stop, fault.Token) ?? Task.FromResult(true);
        state.Start(pacer, stages.Meters);

        var pump = new BatchPump(input, pool, source, frames) { Share = settings.Share };
        Task<RunEnding> pumping = pump.RunAsync(pacer, firstSample, stop, fault.Token);
        Task watching = journal.WatchAsync(log.Completion, options.Time);
        await Faults.WhenAllAsync([pumping, writing, watching, .. stages.Completions], fault, CancellationToken.None);
        input.ThrowIfCutShort();
        return await writing ? await pumping : RunEnding.Stopped;
    }

    /// <summary>A share that has logged nothing starts as if it were resumed at its first sample.</summary>
    private Checkpoint StartOf(Checkpoint logged)
    {
        var first = new Tally { Sample = settings.Share?.Range.Start ?? 0 };
        return logged.Total.Sample < first.Sample ? new Checkpoint { Total = first, Settled = first } : logged;
    }

    /// <summary>
    /// What is decided at a false end cannot be taken back. A share leaves that out, so that it is exact once the damaged
    /// file is repaired.
    /// </summary>
    private bool IsCutShortInShare(Batch batch) =>
        settings.Share is not null && parts.Source.IsCutShort && batch.Covered.End == batch.StreamEnd;
}
