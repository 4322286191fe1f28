using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>A merger that may be injected.</summary>
/// <param name="HeavierSolar">Its heavier mass, at the source.</param>
/// <param name="LighterSolar">The lighter.</param>
/// <param name="Redshift">Its redshift.</param>
/// <param name="Position">Where it comes from.</param>
/// <param name="CosInclination">1 is face on.</param>
/// <param name="VolumeGpc3">The <see cref="FoundInjection.Weight"/> for each year that it stands for.</param>
internal readonly record struct DrawnInjection(
    double HeavierSolar, double LighterSolar, double Redshift, SkyPosition Position, double CosInclination, double VolumeGpc3)
{
    /// <summary>As a detector sees it, without spins.</summary>
    public Binary Redshifted => new((1 + Redshift) * HeavierSolar, (1 + Redshift) * LighterSolar);
}
