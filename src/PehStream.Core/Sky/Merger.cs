namespace PehStream.Core.Sky;

/// <summary>One merger, whoever hears it. It peaks a fraction of a sample after <paramref name="Sample"/>.</summary>
internal readonly record struct Merger(
    long Sample, double Fraction, Population Population, double Redshift, double LuminosityDistanceMpc, Orientation Orientation);
