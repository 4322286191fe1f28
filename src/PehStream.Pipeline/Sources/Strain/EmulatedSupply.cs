using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors.Strain;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>Each detector's emulated noise, lines and glitches, with a curve for each.</summary>
internal sealed class EmulatedSupply(Settings settings, IReadOnlyList<AsdCurve> curves) : IStrainSupply
{
    public IRawStrain Open(int detector) => new EmulatedStrain(settings, settings.Detectors[detector], curves[detector]);

    public void Dispose()
    {
    }
}
