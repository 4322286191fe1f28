namespace PehStream.Core.Results;

/// <summary>A merger or a glitch that the emulator added to the noise: a row of the truth table.</summary>
public readonly record struct Injection
{
    internal const string GlitchPopulation = "glitch";

    /// <summary>The population of the mergers that a user lists.</summary>
    internal const string GivenPopulation = "injected";

    /// <summary>Counts from 1, without holes.</summary>
    public long Id { get; init; }

    /// <summary>The GPS time of the peak. For a merger in a network, that is at the Earth's centre.</summary>
    public double TimeGps { get; init; }

    /// <summary>The name of its population, or <c>glitch</c>.</summary>
    public string Population { get; init; }

    /// <summary>Null for a glitch.</summary>
    public double? Redshift { get; init; }

    /// <summary>Null for a glitch.</summary>
    public double? LuminosityDistanceMpc { get; init; }

    /// <summary>The detector's response, from 0 to 1; in a network the largest. Null for a glitch.</summary>
    public double? Antenna { get; init; }

    /// <summary>The height of the pulse, in standard deviations of the noise; in a network the largest.</summary>
    public double AmplitudeSigma { get; init; }

    /// <summary>The SNR that the best possible filter would give without noise; in a network, in quadrature.</summary>
    public double OptimalSnr { get; init; }

    /// <summary>In a network, where on the sky a merger was. Otherwise null.</summary>
    public double? RightAscensionRadians { get; init; }

    /// <summary>In a network, where on the sky a merger was. Otherwise null.</summary>
    public double? DeclinationRadians { get; init; }

    /// <summary>In a network, a merger's polarisation angle. Otherwise null.</summary>
    public double? PsiRadians { get; init; }

    /// <summary>In a network, the detector that glitched. Otherwise null.</summary>
    public string? Ifo { get; init; }

    /// <summary>For a merger in strain, the heavier mass as the detector sees it. Otherwise null.</summary>
    public double? Mass1Solar { get; init; }

    /// <summary>For a merger in strain, the lighter mass as the detector sees it. Otherwise null.</summary>
    public double? Mass2Solar { get; init; }

    /// <summary>For a merger in strain, the first body's spin along the orbit's axis. Otherwise null.</summary>
    public double? Spin1z { get; init; }

    /// <summary>For a merger in strain, the second body's spin along the orbit's axis. Otherwise null.</summary>
    public double? Spin2z { get; init; }

    /// <summary>For a merger in strain, the angle between the orbit's axis and the line of sight. Otherwise null.</summary>
    public double? InclinationRadians { get; init; }

    /// <summary>For a merger in strain, the orbit's phase. Otherwise null.</summary>
    public double? PhaseRadians { get; init; }

    /// <summary>For a glitch in strain, <c>blip</c>, <c>scattering</c> or <c>loud</c>. Otherwise null.</summary>
    public string? GlitchKind { get; init; }

    /// <summary>In a network, one for each detector that it reached, in lock or not. Otherwise empty.</summary>
    public IReadOnlyList<Arrival> Arrivals
    {
        get => field ?? ValueList<Arrival>.Empty;
        init;
    }
}
