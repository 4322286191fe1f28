namespace PehStream.Core.Configuration;

/// <summary>One kind of merger, as a standard candle. The defaults are the paper's black hole pairs.</summary>
internal sealed record PopulationSettings
{
    public string Name { get; init; } = "bbh";

    /// <summary>The local rate density, in Gpc^-3 yr^-1.</summary>
    public double R0 { get; init; } = 300;

    public StarFormation StarFormation { get; init; } = StarFormation.Sf2;

    /// <summary>The time from a pair's birth to its merger.</summary>
    public double DelayGyr { get; init; } = 1;

    /// <summary>The optimal SNR of an undilated, optimally oriented pulse at 200 Mpc.</summary>
    public double SnrAt200Mpc { get; init; } = 80;

    /// <summary>The standard deviation of the Gaussian pulse, at the source.</summary>
    public double HalfWidthMs { get; init; } = 2.5;

    public double MaxRedshift { get; init; } = 10;
}
