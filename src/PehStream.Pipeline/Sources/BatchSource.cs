using System.Runtime.ExceptionServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Results;
using PehStream.Pipeline.Graph;

namespace PehStream.Pipeline.Sources;

/// <summary>
/// Where a graph's data come from. Batches are taken one at a time and in order; filling and injecting are done on the
/// workers, for many batches at once.
/// </summary>
/// <param name="inputs">What to close at the end.</param>
internal abstract class BatchSource(params IDisposable[] inputs) : IDisposable
{
    /// <summary>How many rows a second it adds to the truth table.</summary>
    public virtual double InjectionRateHz => 0;

    /// <summary>Whether taking a batch reads something, and so can hold up the thread that does it.</summary>
    public virtual bool ReadsInput => true;

    /// <summary>Whether the stream ended only because a stop was asked for.</summary>
    public virtual bool WasStopped => false;

    /// <summary>Whether the input ended without a single sample.</summary>
    public virtual bool IsEmpty => false;

    /// <summary>Whether an error ends the stream early.</summary>
    public bool IsCutShort => Failure is not null;

    /// <summary>The most workers that are worth their memory.</summary>
    public virtual int MostWorkers => int.MaxValue;

    public virtual int BatchesPerWorker => BatchPool.BatchesPerWorker;

    /// <summary>What the log held when this process took the run on.</summary>
    protected Checkpoint Resumed { get; private set; } = new();

    /// <summary>The error that ended the stream early, if one did.</summary>
    protected ExceptionDispatchInfo? Failure { get; set; }

    /// <summary>The most slices of one batch, given how many the run's options ask for.</summary>
    public virtual int SlicesPerBatch(int askedSlices, int workers, int detectors) =>
        BatchPool.SlicesFor(askedSlices, workers, detectors);

    /// <summary>Says where the first batch will start.</summary>
    public virtual void Resume(Checkpoint checkpoint) => Resumed = checkpoint;

    /// <summary>Points a batch at up to this many slices from a sample, and reads whatever must be read in order.</summary>
    public abstract ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop);

    /// <summary>Completes the samples, and marks which are live.</summary>
    public virtual void Fill(Batch batch)
    {
    }

    /// <summary>Adds mergers and glitches to the samples, or lists those that are in the strain.</summary>
    public virtual void Inject(Batch batch)
    {
    }

    /// <summary>Sees each batch again after its search, in order.</summary>
    public virtual void OnSearched(Batch batch)
    {
    }

    /// <summary>Throws the error that ended the stream early, if one did. By then all that came before it is logged.</summary>
    public void ThrowIfCutShort() => Failure?.Throw();

    public void Dispose() => Array.ForEach(inputs, input => input.Dispose());

    protected static InputException ShorterThanRun() =>
        new("The input is shorter than what the run already holds. A resumed run needs the same input, from its first sample.");

    /// <summary>A stream cannot end inside what the log already holds.</summary>
    protected void ThrowIfEndsInsideRun(long end, CancellationToken stop)
    {
        if (end < Resumed.Total.Sample)
        {
            ThrowIfCutShort();
            stop.ThrowIfCancellationRequested();
            throw ShorterThanRun();
        }
    }
}
