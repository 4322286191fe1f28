namespace PehStream.Core.Configuration;

/// <summary>Which mergers the rank expects.</summary>
internal enum PriorKind
{
    /// <summary>Any masses and spins in the bank's range, all alike.</summary>
    Uniform,

    /// <summary>Those of the settings' populations.</summary>
    Population,
}

/// <summary>What a search of strain looks for. Masses are each body's, as the detector sees them.</summary>
internal sealed record BankSettings
{
    public double MinMassSolar { get; init; } = 5;

    public double MaxMassSolar { get; init; } = 150;

    /// <summary>The largest spin of each body, along the orbit's axis or against it.</summary>
    public double MaxSpin { get; init; } = 0.25;

    public PriorKind Prior { get; init; }

    public double LowHz { get; init; } = 20;

    public double HighHz { get; init; } = 512;

    /// <summary>Whether mergers are injected into a copy of the strain, without which the search gives no rate.</summary>
    public bool MeasuresSensitivity { get; init; } = true;

    public SearchBand Band => new(LowHz, HighHz);
}
