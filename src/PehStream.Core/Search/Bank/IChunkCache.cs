namespace PehStream.Core.Search.Bank;

/// <summary>A paced run's batches are shorter than a chunk, and must not each search it again.</summary>
internal interface IChunkCache
{
    /// <summary>What a search of some chunk gave, or else what it gives now. Any worker may ask at any time.</summary>
    SearchedChunk? Get(int detector, long chunk, Func<SearchedChunk?> search);
}
