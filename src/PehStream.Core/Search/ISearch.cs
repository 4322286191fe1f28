using PehStream.Core.Batches;

namespace PehStream.Core.Search;

/// <summary>A way to find candidates in each detector's channel of a batch. It reads no file and starts no thread.</summary>
internal interface ISearch
{
    /// <summary>What it needs on either side of a batch, so that its result does not depend on where batches are cut.</summary>
    Margins Margins { get; }

    /// <summary>Its steps, in order. The last leaves the candidates in the channel.</summary>
    IReadOnlyList<SearchStage> Stages { get; }
}
