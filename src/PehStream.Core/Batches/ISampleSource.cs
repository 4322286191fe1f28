// A public type keeps the namespace in which it was released.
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
