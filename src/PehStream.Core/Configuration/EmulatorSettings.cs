namespace PehStream.Core.Configuration;

internal enum EmulatorKind
{
    /// <summary>The paper's: white noise with Gaussian pulses, as it would leave a matched filter.</summary>
    Pulse,

    /// <summary>Coloured noise with real waveforms, as it leaves a detector.</summary>
    Strain,
}

/// <summary>What the emulator makes.</summary>
internal sealed record EmulatorSettings
{
    public EmulatorKind Kind { get; init; }

    /// <summary>The samples a second of strain: a power of two from 1024 to 16384.</summary>
    public int RateHz { get; init; } = 2048;
}
