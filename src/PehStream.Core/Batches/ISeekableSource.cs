using PehStream.Core.Signal;

namespace PehStream.Core.Batches;

/// <summary>A source that can move on without making the samples in between.</summary>
internal interface ISeekableSource : ISampleSource
{
    /// <summary>Passes over up to this many samples, and says how many it could.</summary>
    long Skip(long samples);
}
