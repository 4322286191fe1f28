namespace PehStream.Core.Results;

/// <summary>A row of the truth table. A glitch has no redshift, distance or antenna response.</summary>
internal readonly record struct Injection(
    long Id,
    double TimeGps,
    string Population,
    double? Redshift,
    double? LuminosityDistanceMpc,
    double? Antenna,
    double AmplitudeSigma,
    double OptimalSnr)
{
    public const string GlitchPopulation = "glitch";
}
