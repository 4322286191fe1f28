namespace PehStream.Core.Configuration;

internal enum MassModel
{
    /// <summary>GWTC-3's power law with a peak.</summary>
    Gwtc3,

    /// <summary>Each mass uniform between two limits.</summary>
    Uniform,

    /// <summary>The same two masses every time.</summary>
    Fixed,
}

/// <summary>One kind of merger: as a pulse, a standard candle. The defaults are the paper's black hole pairs.</summary>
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

    /// <summary>In strain, how the masses at the source are drawn.</summary>
    public MassModel Masses { get; init; }

    /// <summary>The lower limit of <see cref="MassModel.Uniform"/>.</summary>
    public double MinMassSolar { get; init; } = 10;

    public double MaxMassSolar { get; init; } = 50;

    /// <summary>One mass of <see cref="MassModel.Fixed"/>.</summary>
    public double Mass1Solar { get; init; } = 10;

    public double Mass2Solar { get; init; } = 10;

    /// <summary>In strain, the largest size of each body's spin along the orbit's axis.</summary>
    public double MaxSpin { get; init; } = 0.99;
}
