// A public type keeps the namespace in which it was released.
namespace PehStream.Core.Records;

/// <summary>An event that the search found. The fields are the columns of the trigger table.</summary>
public sealed record Trigger
{
    /// <summary>Counts from 1, without holes.</summary>
    public required long Id { get; init; }

    /// <summary>The GPS time of the largest sample in the window.</summary>
    public required double TimeGps { get; init; }

    /// <summary>The GPS time of the window's first sample.</summary>
    public required double WindowStartGps { get; init; }

    /// <summary>The GPS time just past the window's last sample.</summary>
    public required double WindowEndGps { get; init; }

    /// <summary>The detector's name.</summary>
    public required string Ifo { get; init; }

    /// <summary>The filter's score for the window.</summary>
    public required double Snr { get; init; }

    /// <summary>The largest sample, as strain.</summary>
    public required double AmplitudeStrain { get; init; }

    /// <summary>The largest sample, in standard deviations of the noise.</summary>
    public required double AmplitudeSigma { get; init; }

    /// <summary>Whether the amplitude is above that of every earlier trigger.</summary>
    public required bool IsRecord { get; init; }

    /// <summary>The loudest injection that peaks in the window, or null for a false alarm.</summary>
    public long? InjectionId { get; init; }

    /// <summary>
    /// In strain, the heavier mass of its template in suns, as the detector sees it. Null if that is not known.
    /// </summary>
    public double? Mass1Solar { get; init; }

    /// <summary>The lighter mass.</summary>
    public double? Mass2Solar { get; init; }

    /// <summary>The heavier body's spin along the orbit's axis, from -1 to 1.</summary>
    public double? Spin1z { get; init; }

    /// <summary>The lighter body's spin.</summary>
    public double? Spin2z { get; init; }

    /// <summary>
    /// In strain, the chi-squared for each degree of freedom. It is near 1 for a merger, and higher for a glitch.
    /// </summary>
    public double? Chisq { get; init; }

    /// <summary>In strain, the SNR, lowered if <see cref="Chisq"/> is above 1.</summary>
    public double? ReweightedSnr { get; init; }
}
