namespace PehStream.Core.Configuration;

/// <summary>The strain and the templates that can be searched.</summary>
internal static class StrainLimits
{
    /// <summary>Twice the least that holds the search band, which leaves a wide transition and so a short filter.</summary>
    public const int WorkingRateHz = 2048;

    public const int MaxRateHz = 65_536;

    /// <summary>A waveform that lasts longer starts at a higher frequency.</summary>
    public const double MaxTemplateSeconds = 240;


    public static bool AllowsRate(int rateHz) =>
        rateHz == SampleClock.RateHz || (rateHz is > 0 and <= MaxRateHz && rateHz % WorkingRateHz == 0);
}
