namespace PehStream.Core.Configuration;

/// <summary>Everything that decides a run's results, and its pace. The defaults are the paper's.</summary>
internal sealed record Settings
{
    public ulong Seed { get; init; } = 1;

    /// <summary>The length of the run; null is for ever, or to the end of the input.</summary>
    public long? DurationSamples { get; init; } = SampleClock.ToSamples(120 * SampleClock.SecondsPerDay);

    /// <summary>Stream seconds per wall second; infinity is as fast as the machine goes.</summary>
    public double Speed { get; init; } = double.PositiveInfinity;

    /// <summary>The GPS time of sample 0, in seconds.</summary>
    public double StartGps { get; init; }

    /// <summary>At real time, pace by the GPS clock instead of from the process's start, so that downtime is made up.</summary>
    public bool TracksWallClock { get; init; }

    public CosmologySettings Cosmology { get; init; } = new();

    /// <summary>The sources. The first is the one whose rate the fits estimate.</summary>
    public IReadOnlyList<PopulationSettings> Populations { get; init; } = [new()];

    /// <summary>A lone detector, or what those of a network have in common.</summary>
    public DetectorSettings Detector { get; init; } = new();

    /// <summary>Two or more detectors that share a sky, or none for a lone detector.</summary>
    public IReadOnlyList<DetectorSettings> Network { get; init; } = [];

    public bool IsNetwork => Network.Count > 0;

    public IReadOnlyList<DetectorSettings> Detectors => IsNetwork ? Network : [Detector];

    public string[] Ifos => [.. Detectors.Select(detector => detector.Ifo)];

    public EmulatorSettings Emulator { get; init; } = new();

    public SearchSettings Search { get; init; } = new();

    public InputSettings Input { get; init; } = new();

    /// <summary>Null unless the run writes its strain as frames.</summary>
    public FrameSettings? Frames { get; init; }

    /// <summary>Null unless the run is one share of a search.</summary>
    public TimeShare? Share { get; init; }

    /// <summary>With any other input, the emulator's settings are left aside.</summary>
    public bool EmulatesStrain => Input.Kind == InputKind.Simulation && Emulator.Kind == EmulatorKind.Strain;

    public bool EmulatesPulses => Input.Kind == InputKind.Simulation && Emulator.Kind == EmulatorKind.Pulse;

    /// <summary>Whether the stream is strain, emulated or recorded.</summary>
    public bool HasStrain => EmulatesStrain || Input.Kind == InputKind.Strain;

    /// <summary>Whether anything is added to the stream, so that its truth table can have rows.</summary>
    public bool HasInjections => Input.Kind == InputKind.Simulation || Input.Injections.Length > 0;

    public SearchKind SearchKind => Search.Kind ?? (HasStrain ? SearchKind.Bank : SearchKind.Window);

    /// <summary>Whether injections measure the search's volume-time. A lone detector has no events, and so needs none.</summary>
    public bool MeasuresSensitivity => IsNetwork && Input.HasTemplateColumns && Search.Bank.MeasuresSensitivity;

    public double ToGps(double sample) => StartGps + SampleClock.ToSeconds(sample);

    public long ToSample(double gps) => SampleClock.ToSamples(gps - StartGps);

    public Settings WithFirstPopulation(Func<PopulationSettings, PopulationSettings> change) =>
        this with { Populations = [change(Populations[0]), .. Populations.Skip(1)] };
}
