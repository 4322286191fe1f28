namespace PehStream.Core.Selection;

/// <summary>A simulated merger that the searches found.</summary>
/// <param name="Mass1Solar">At the source or the detector, as its set says.</param>
/// <param name="Mass2Solar">The other mass, which may be the heavier.</param>
/// <param name="Redshift">NaN if only the distance is known.</param>
/// <param name="DistanceMpc">NaN if only the redshift is known.</param>
/// <param name="Density">That of the draws: per square solar mass, and per unit of redshift or, without one, per Mpc.</param>
internal readonly record struct RecoveredInjection(
    double Mass1Solar, double Mass2Solar, double Redshift, double DistanceMpc, double Density);

/// <summary>The mergers that a run's searches found, of a known number that were added to its data.</summary>
/// <param name="Found">At least one.</param>
/// <param name="Generated">How many were drawn, found or not.</param>
/// <param name="HasSourceMasses">Otherwise the masses, and their density, are as the detector sees them.</param>
internal sealed record InjectionSet(IReadOnlyList<RecoveredInjection> Found, double Generated, bool HasSourceMasses)
    : IRunSensitivity;
