namespace PehStream.Core.Batches;

/// <summary>A stretch of one detector's strain that was searched as a whole. Only its search knows what else it holds.</summary>
internal interface IChunk
{
    /// <summary>How far the detector then heard two neutron stars.</summary>
    double RangeMpc { get; }
}
