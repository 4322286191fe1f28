namespace PehStream.Core.Configuration;

/// <summary>The frequencies that a search of strain uses.</summary>
internal readonly record struct SearchBand(double LowHz, double HighHz)
{
    public const double LowestHz = 8;
    public const double HighestHz = StrainLimits.WorkingRateHz / 2;

    /// <summary>The rate of the complex SNR. Its spectrum runs from 0 Hz up to this.</summary>
    public int SnrRateHz => HighHz <= 512 ? 512 : 1024;

    public int WhitenedRateHz => 2 * SnrRateHz;
}
