namespace PehStream.Core.Sky.Binaries;

/// <summary>A smooth edge, in time or in frequency. A sharp one in either would ring in the other.</summary>
internal static class Fade
{
    /// <summary>A squared sine that goes from 0 to 1 between two places, in either order, and stays there beyond them.</summary>
    public static double At(double place, double silent, double full)
    {
        double progress = (place - silent) / (full - silent);
        return progress switch
        {
            <= 0 => 0,
            >= 1 => 1,
            _ => (1 - Math.Cos(Math.PI * progress)) / 2,
        };
    }
}
