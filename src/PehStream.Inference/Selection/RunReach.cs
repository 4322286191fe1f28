namespace PehStream.Inference.Selection;

/// <summary>A thin shell of space, or the part of space that one found injection stands for.</summary>
/// <param name="Redshift">Where it is.</param>
/// <param name="DistanceMpc">Its luminosity distance.</param>
/// <param name="Gpc3">Its comoving volume over (1 + z), times the share of its mergers that are found.</param>
internal readonly record struct VolumeElement(double Redshift, double DistanceMpc, double Gpc3);

/// <summary>The space from which one run finds the mergers of a mass function, whatever their evolution.</summary>
/// <param name="Elements">From the nearest to the farthest.</param>
/// <param name="FarthestMpc">Nothing is known of what the run finds beyond this.</param>
/// <param name="Draws">How many injections were generated, or null if the elements have no Monte Carlo error.</param>
internal sealed record RunReach(VolumeElement[] Elements, double FarthestMpc, double? Draws)
{
    /// <summary>Signs that the selection does not suit the population.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
