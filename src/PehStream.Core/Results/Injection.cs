namespace PehStream.Core.Results;

/// <summary>A merger or a glitch that the emulator added to the noise: a row of the truth table.</summary>
public readonly record struct Injection
{
    internal const string GlitchPopulation = "glitch";

    /// <summary>Counts from 1, without holes.</summary>
    public long Id { get; init; }

    /// <summary>The GPS time of the peak.</summary>
    public double TimeGps { get; init; }

    /// <summary>The name of its population, or <c>glitch</c>.</summary>
    public string Population { get; init; }

    /// <summary>Null for a glitch.</summary>
    public double? Redshift { get; init; }

    /// <summary>Null for a glitch.</summary>
    public double? LuminosityDistanceMpc { get; init; }

    /// <summary>The detector's response, from 0 to 1. Null for a glitch.</summary>
    public double? Antenna { get; init; }

    /// <summary>The height of the pulse, in standard deviations of the noise.</summary>
    public double AmplitudeSigma { get; init; }

    /// <summary>The SNR that the best possible filter would give without noise.</summary>
    public double OptimalSnr { get; init; }
}
