namespace PehStream.Core.Detectors.Strain;

/// <summary>One glitch in strain. Its centre is a fraction of a sample after <paramref name="Sample"/>.</summary>
internal readonly record struct StrainGlitch(long Sample, double Fraction, GlitchShape Shape, double OptimalSnr);
