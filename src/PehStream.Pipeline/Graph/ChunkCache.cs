using PehStream.Core.Search.Bank;

namespace PehStream.Pipeline.Graph;

/// <summary>The chunks that were searched last, for all workers.</summary>
internal sealed class ChunkCache(int capacity) : IChunkCache
{
    private readonly OrderedDictionary<(int Detector, long Chunk), Lazy<SearchedChunk?>> _chunks = [];
    private readonly Lock _gate = new();

    /// <summary>Searches a chunk, or waits for the worker that is doing so.</summary>
    public SearchedChunk? Get(int detector, long chunk, Func<SearchedChunk?> search)
    {
        Lazy<SearchedChunk?>? found;
        lock (_gate)
        {
            if (!_chunks.TryGetValue((detector, chunk), out found))
            {
                found = new Lazy<SearchedChunk?>(search);
                _chunks.Add((detector, chunk), found);
                if (_chunks.Count > capacity)
                {
                    _chunks.RemoveAt(0);
                }
            }
        }

        return found.Value;
    }
}
