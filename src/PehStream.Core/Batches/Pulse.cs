using PehStream.Core.Sky;

namespace PehStream.Core.Batches;

/// <summary>Where a merger was, and how well the detector faced it.</summary>
internal readonly record struct PulseOrigin(double Redshift, double LuminosityDistanceMpc, double Antenna);

/// <summary>
/// A merger or a glitch, ready to be added to the noise. It peaks a fraction of a sample after <paramref name="Sample"/>.
/// </summary>
internal readonly record struct Pulse(
    long Sample, double Fraction, string Population, double AmplitudeSigma, double HalfWidthSamples, PulseOrigin? Origin)
{
    /// <summary>The place of its merger in the batch, or null for a glitch.</summary>
    public int? Merger { get; init; }

    public double OptimalSnr => AmplitudeSigma * GaussianPulse.SnrPerAmplitude(HalfWidthSamples);
}
