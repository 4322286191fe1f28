namespace PehStream.Core.Configuration;

/// <summary>The instrument: its name, its noise level, and how untidy it is.</summary>
internal sealed record DetectorSettings
{
    public string Ifo { get; init; } = "H1";

    /// <summary>The amplitude spectral density of the noise, in strain per root hertz.</summary>
    public double Asd { get; init; } = 3e-24;

    /// <summary>The file or built-in curve that <see cref="Asd"/> was read from, or empty.</summary>
    public string NoiseCurve { get; init; } = "";

    /// <summary>The frequency at which <see cref="NoiseCurve"/> is read.</summary>
    public double NoiseCurveHz { get; init; } = 200;

    /// <summary>The mean share of the time that the detector is in lock.</summary>
    public double DutyCycle { get; init; } = 1;

    public double MeanLockHours { get; init; } = 5.7;

    public double GlitchRateHz { get; init; }

    /// <summary>The optimal SNR of the faintest glitch.</summary>
    public double GlitchMinSnr { get; init; } = 5;

    /// <summary>The number of glitches louder than an SNR falls as that SNR to minus this power.</summary>
    public double GlitchSlope { get; init; } = 2;

    public double GlitchHalfWidthMs { get; init; } = 2.5;

    /// <summary>In strain, how common blips are beside the two other kinds of glitch.</summary>
    public double BlipWeight { get; init; } = 0.7;

    /// <summary>The same for arches of scattered light.</summary>
    public double ScatteringWeight { get; init; } = 0.295;

    /// <summary>The same for very loud glitches.</summary>
    public double LoudWeight { get; init; } = 0.005;

    /// <summary>In strain, the standard deviation of the range over hours, as a share of it.</summary>
    public double RangeDrift { get; init; }

    /// <summary>Whether strain has lines at the frequency of the mains and its harmonics.</summary>
    public bool HasMainsLines { get; init; }

    /// <summary>The keys that a detector of a network sets for itself. For the others it follows the common settings.</summary>
    public ValueList<string> OwnKeys { get; init; } = ValueList<string>.Empty;

    /// <summary>The strain of a sample of one sigma.</summary>
    public double SigmaStrain => Asd * Math.Sqrt(SampleClock.RateHz / 2.0);
}
