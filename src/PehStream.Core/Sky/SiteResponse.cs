using System.Numerics;
using PehStream.Core.Configuration;

namespace PehStream.Core.Sky;

/// <summary>What a site makes of a wave: its two antenna factors, and how long after the Earth's centre it is reached.</summary>
internal readonly record struct SiteResponse(double Plus, double Cross, double DelaySeconds)
{
    public static SiteResponse Of(Site site, in SkyPosition wave)
    {
        double sinDeclination = wave.SinDeclination;
        double cosDeclination = Math.Sqrt(1 - (sinDeclination * sinDeclination));
        (double sinLongitude, double cosLongitude) = wave.Longitude;
        var toSource = new EarthVector(cosDeclination * cosLongitude, cosDeclination * sinLongitude, sinDeclination);
        var west = new EarthVector(sinLongitude, -cosLongitude, 0);
        var north = new EarthVector(-sinDeclination * cosLongitude, -sinDeclination * sinLongitude, cosDeclination);

        // These are the factors at a polarisation angle of zero, which twice that angle then mixes.
        double plus = Strain(site, west, west) - Strain(site, north, north);
        double cross = 2 * Strain(site, west, north);
        (double sin, double cos) = wave.TwoPsi;
        double delaySeconds = -toSource.Dot(site.VertexMetres) / Site.LightMetresPerSecond;
        return new SiteResponse((cos * plus) + (sin * cross), (cos * cross) - (sin * plus), delaySeconds);
    }

    /// <summary>What the site and a binary's inclination make of its waveform seen face on.</summary>
    public Complex AntennaFor(double cosInclination) =>
        // The cross polarisation is a quarter of a cycle behind the plus.
        new(Plus * (1 + (cosInclination * cosInclination)) / 2, -Cross * cosInclination);

    /// <summary>The detector's tensor between two directions: half of what one arm feels, less what the other does.</summary>
    private static double Strain(Site site, EarthVector first, EarthVector second)
    {
        double alongX = first.Dot(site.XArm) * second.Dot(site.XArm);
        double alongY = first.Dot(site.YArm) * second.Dot(site.YArm);
        return (alongX - alongY) / 2;
    }
}
