using System.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors.Strain;

/// <summary>How a site receives a merger.</summary>
/// <param name="Antenna">What the site and the inclination make of the waveform of a binary seen face on.</param>
/// <param name="DelaySeconds">How long after the Earth's centre the site is reached.</param>
internal readonly record struct Reception(Complex Antenna, double DelaySeconds)
{
    public static Reception Of(Site site, GivenMerger merger)
    {
        var response = SiteResponse.Of(site, SkyPosition.Of(merger));
        return new Reception(response.AntennaFor(Math.Cos(merger.InclinationRadians)), response.DelaySeconds);
    }
}
