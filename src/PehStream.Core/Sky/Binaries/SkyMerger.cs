using PehStream.Core.Configuration;

namespace PehStream.Core.Sky.Binaries;

/// <summary>A merger of a run's sky, and where it comes from. One that a user gave has no population.</summary>
internal readonly record struct SkyMerger(GivenMerger Source, string? Population, double Redshift);
