using System.Threading.Channels;
using PehStream.Core.Batches;

namespace PehStream.Pipeline.Graph;

/// <summary>
/// The batches of a graph, which bound its memory. Each keeps to one worker, and a worker uses the same two while it can, so
/// that they stay in its core's cache. The spares let it work on when the system has paused another worker.
/// </summary>
internal sealed class BatchPool
{
    /// <summary>Large enough that passing a message costs little beside the work on it.</summary>
    public const int DefaultSlices = 256;

    public const int BatchesPerWorker = 8;

    /// <summary>One in hand, and one waiting to be next.</summary>
    private const int BusyPerWorker = 2;

    /// <summary>128 MB. It makes batches smaller on a machine with many cores.</summary>
    private const int MostSlices = 16_384;

    private readonly Channel<(Batch, int)> _ready = Channel.CreateUnbounded<(Batch, int)>(new() { SingleReader = true });
    private readonly Dictionary<Batch, int> _workerOf = [];
    private readonly Stack<Batch>[] _spares;
    private readonly int[] _busy;
    private readonly Lock _gate = new();

    public BatchPool(Margins margins, int detectors, int workers, int slices, int batchesPerWorker = BatchesPerWorker)
    {
        _spares = [.. Enumerable.Range(0, workers).Select(_ => new Stack<Batch>())];
        _busy = new int[workers];
        for (int i = 0; i < workers * batchesPerWorker; i++)
        {
            var batch = new Batch(slices, margins, detectors);
            _workerOf[batch] = i % workers;
            Return(batch);
        }
    }

    /// <summary>A network's batch is shorter, so that it takes no more of the cache than a lone detector's.</summary>
    public static int SlicesFor(int askedSlices, int workers, int detectors) =>
        Math.Max(1, Math.Min(askedSlices, MostSlices / (workers * BatchesPerWorker)) / detectors);

    /// <summary>Waits for a worker that has room, and gives one of its batches.</summary>
    public ValueTask<(Batch Batch, int Worker)> RentAsync(CancellationToken cancellation) =>
        _ready.Reader.ReadAsync(cancellation);

    /// <summary>Says that a batch has left its worker, though it may still wait for its turn.</summary>
    public void LeftWorker(Batch batch)
    {
        lock (_gate)
        {
            _busy[_workerOf[batch]]--;
            Refill(_workerOf[batch]);
        }
    }

    public void Return(Batch batch)
    {
        lock (_gate)
        {
            _spares[_workerOf[batch]].Push(batch);
            Refill(_workerOf[batch]);
        }
    }

    private void Refill(int worker)
    {
        if (_busy[worker] < BusyPerWorker && _spares[worker].TryPop(out Batch? batch))
        {
            _busy[worker]++;
            _ready.Writer.TryWrite((batch, worker));
        }
    }
}
