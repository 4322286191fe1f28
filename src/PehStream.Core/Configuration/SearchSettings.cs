namespace PehStream.Core.Configuration;

internal enum FilterKind
{
    Mean,
    Norm,
    Bandpass,
    Wiener,

    /// <summary>A filter that a library user supplied.</summary>
    Custom,
}

internal enum SearchKind
{
    /// <summary>The paper's search of white samples.</summary>
    Window,

    /// <summary>Matched filtering of strain.</summary>
    Bank,

    /// <summary>No search, for a run that only emulates.</summary>
    None,
}

/// <summary>How triggers are picked from the stream.</summary>
internal sealed record SearchSettings
{
    /// <summary>Null for the one that suits the stream.</summary>
    public SearchKind? Kind { get; init; }

    /// <summary>
    /// How much new strain each block of the matched filter takes, if it is to wait for no more. Zero is for long blocks,
    /// which also measure the noise after them.
    /// </summary>
    public int StrideSeconds { get; init; }

    public BankSettings Bank { get; init; } = new();

    /// <summary>A slice is searched only if one of its samples is above this.</summary>
    public double GateSigma { get; init; } = 3.2;

    public double ThresholdSnr { get; init; } = 4.2;

    public FilterKind Filter { get; init; } = FilterKind.Mean;

    public int WindowSamples { get; init; } = 32;

    /// <summary>Candidates closer than this are one event, even if their windows do not overlap.</summary>
    public double ClusterSeconds { get; init; }

    public double BandLowHz { get; init; } = 30;

    public double BandHighHz { get; init; } = 100;

    /// <summary>The half-width of the pulse that the Wiener filter looks for.</summary>
    public double WienerHalfWidthMs { get; init; } = 2.5;

    /// <summary>How far apart two windows must start to count as two events.</summary>
    public int SeparationSamples => Math.Max(WindowSamples, (int)SampleClock.ToSamples(ClusterSeconds));

    /// <summary>How far a slice's windows reach before its first sample.</summary>
    public int LeadSamples => WindowSamples / 2;

    /// <summary>How far a slice's windows reach past its last sample.</summary>
    public int TrailSamples => WindowSamples - 1 - LeadSamples;
}
