namespace PehStream.Core.Signal;

/// <summary>A stream of samples at <see cref="SampleClock.RateHz"/>, in units of the noise's standard deviation.</summary>
public interface ISampleSource
{
    /// <summary>Reads the next samples, waiting only until there is at least one. NaN marks time without data.</summary>
    /// <param name="samples">Where to put them.</param>
    /// <param name="cancellationToken">Signalled when the run is asked to stop.</param>
    /// <returns>How many were read, or 0 at the end of the stream.</returns>
    ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken cancellationToken);
}

/// <summary>A source that can move on without making the samples in between.</summary>
internal interface ISeekableSource : ISampleSource
{
    /// <summary>How many of the next samples are known to be a gap.</summary>
    long GapAheadSamples { get; }

    /// <summary>Passes over up to this many samples, and says how many it could.</summary>
    long Skip(long samples);
}
