using PehStream.Core.Batches;
using PehStream.Core.Results;

namespace PehStream.Pipeline.Sources;

/// <summary>Where a graph's samples come from. Claims are made in order; the rest may run on many batches at once.</summary>
internal interface IBatchSource : IDisposable
{
    double InjectionRateHz { get; }

    /// <summary>Whether a claim reads nothing, and so cannot hold up the thread that makes it.</summary>
    bool TakesNoTime { get; }

    /// <summary>Whether the stream ended only because a stop was asked for.</summary>
    bool WasStopped { get; }

    /// <summary>Says where the first claim will start.</summary>
    void Resume(Checkpoint checkpoint);

    /// <summary>Points a batch at up to this many slices from a sample, and reads whatever must be read in order.</summary>
    ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop);

    /// <summary>Completes the samples, and marks which are live.</summary>
    void Fill(Batch batch);

    void Inject(Batch batch);

    /// <summary>Throws the error that ended the stream early, if one did. By then all that came before it is logged.</summary>
    void ThrowIfCutShort();
}
