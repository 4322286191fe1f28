using System.Threading.Channels;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;

namespace PehStream.Pipeline.Graph;

/// <summary>
/// The batches of a graph, which bound its memory. Each keeps to one lane, and a lane uses the same two while it can, so
/// that they stay in its core's cache. The spares let it work on when the system has paused another lane.
/// </summary>
internal sealed class BatchPool
{
    /// <summary>Large enough that passing a message costs little beside the work on it.</summary>
    public const int DefaultSlices = 256;

    public const int BatchesPerLane = 8;

    /// <summary>One in hand, and one claimed for next.</summary>
    private const int BusyPerLane = 2;

    /// <summary>128 MB. It makes batches smaller on a machine with many cores.</summary>
    private const int MostSlices = 16_384;

    private readonly Channel<(Batch, int)> _ready = Channel.CreateUnbounded<(Batch, int)>(new() { SingleReader = true });
    private readonly Dictionary<Batch, int> _laneOf = [];
    private readonly Stack<Batch>[] _spares;
    private readonly int[] _busy;
    private readonly Lock _gate = new();

    public BatchPool(SearchSettings search, int lanes, int batchSlices)
    {
        int slices = Math.Clamp(MostSlices / (lanes * BatchesPerLane), 1, batchSlices);
        _spares = [.. Enumerable.Range(0, lanes).Select(_ => new Stack<Batch>())];
        _busy = new int[lanes];
        for (int i = 0; i < lanes * BatchesPerLane; i++)
        {
            var batch = new Batch(slices, search);
            _laneOf[batch] = i % lanes;
            Return(batch);
        }
    }

    /// <summary>Waits for a lane that has room, and gives one of its batches.</summary>
    public ValueTask<(Batch Batch, int Lane)> RentAsync(CancellationToken cancellation) => _ready.Reader.ReadAsync(cancellation);

    /// <summary>Says that a batch has left its lane, though it may still wait for its turn.</summary>
    public void LeftLane(Batch batch)
    {
        lock (_gate)
        {
            _busy[_laneOf[batch]]--;
            Refill(_laneOf[batch]);
        }
    }

    public void Return(Batch batch)
    {
        lock (_gate)
        {
            _spares[_laneOf[batch]].Push(batch);
            Refill(_laneOf[batch]);
        }
    }

    private void Refill(int lane)
    {
        if (_busy[lane] < BusyPerLane && _spares[lane].TryPop(out Batch? batch))
        {
            _busy[lane]++;
            _ready.Writer.TryWrite((batch, lane));
        }
    }
}
