using PehStream.Core.Configuration;
using PehStream.Core.Signal;
using PehStream.Core.Signal.Filters;
using PehStream.Formats.Configuration;

namespace PehStream.Pipeline;

/// <summary>What to run, and where to keep it.</summary>
public sealed record RunOptions
{
    internal static readonly TimeSpan DefaultFrameWait = TimeSpan.FromSeconds(10);

    /// <summary>The run's folder, which is made if need be.</summary>
    public required string Folder { get; init; }

    /// <summary>Carry on the run in <see cref="Folder"/>, if it holds one. Without this, such a folder is refused.</summary>
    public bool Resume { get; init; }

    /// <summary>A TOML file or the name of a shipped configuration. The default is the paper's.</summary>
    public string? Configuration { get; init; }

    /// <summary>Settings as <c>key=value</c>, applied after <see cref="Configuration"/>.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>
    /// Search only this one of some shares of the time, counted from 1. Each share needs a <see cref="Folder"/> of its own,
    /// and <see cref="RunMerger"/> joins them. The same options carry a share on, also without <see cref="Resume"/>.
    /// </summary>
    public (int Index, int Count)? Shard { get; init; }

    /// <summary>How many threads may work on samples at once. It changes no result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Files to search in place of the emulated detector: strain, folders of it, or raw float32 samples, of one detector
    /// or of each in a network. A resumed run keeps its files if this is empty, and is extended if more follow them.
    /// </summary>
    public IReadOnlyList<string> InputFiles { get; init; } = [];

    /// <summary>
    /// Search frames as they appear in the folders of <see cref="InputFiles"/>, from the earliest that is there.
    /// <see cref="DetectorRun.OpenAsync"/> waits for the first.
    /// </summary>
    public bool Follow { get; init; }

    /// <summary>How long a followed frame may come after later ones, or after another detector's, before it is a gap.</summary>
    public TimeSpan FrameWait { get; init; } = DefaultFrameWait;

    /// <summary>The rate of strain in text or NumPy files that have no times. The setting start_gps places them.</summary>
    public double? SampleRateHz { get; init; }

    /// <summary>The channel to read, in strain files that hold several.</summary>
    public string? Channel { get; init; }

    /// <summary>Which flags in strain files make a gap. By default all do.</summary>
    public MaskUse? Masks { get; init; }

    /// <summary>An HDF5 file in GWOSC's layout, with the waveform to look for in strain.</summary>
    public string? Template { get; init; }

    /// <summary>The two masses of the waveform to look for in strain, in suns. Without any template, a bank is placed.</summary>
    public (double First, double Second)? MassesSolar { get; init; }

    /// <summary>An HDF5 file in PyCBC's layout, with the bank of templates to look for in strain.</summary>
    public string? Bank { get; init; }

    /// <summary>A table of mergers to add to emulated or recorded strain.</summary>
    public string? Injections { get; init; }

    /// <summary>Where to write the strain as frames, in a folder for each detector. A resumed run keeps its own.</summary>
    public string? FramesFolder { get; init; }

    /// <summary>The kind of file of those frames. The default is GWF.</summary>
    public FrameFormat? FrameFormat { get; init; }

    /// <summary>The length of each frame. The default is 1.</summary>
    public int? FrameSeconds { get; init; }

    /// <summary>
    /// How many of each detector's newest frames to keep; <see cref="int.MaxValue"/> keeps all. The default is all, or 300 in a
    /// run without an end.
    /// </summary>
    public int? KeepFrames { get; init; }

    /// <summary>
    /// A stream to search in place of the emulated detector. A resumed run needs it from its first sample again.
    /// </summary>
    public ISampleSource? Source { get; init; }

    /// <summary>A filter to search with in place of the configured one.</summary>
    public WindowFilter? Filter { get; init; }

    /// <summary>Told what a user should know but that is no error, such as a torn tail that was cut.</summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>Told now and then how many templates a bank has while it is being placed.</summary>
    internal Action<int>? OnPlacing { get; init; }

    /// <summary>Settings that are applied last, each with its own origin for messages.</summary>
    internal IReadOnlyList<Assignment> LastAssignments { get; init; } = [];

    /// <summary>The format of the run if it is new, in place of the usual one. A resumed run keeps its own.</summary>
    internal int? NewFormatVersion { get; init; }

    internal TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The most slices in one message. It changes no result.</summary>
    internal int BatchSlices { get; init; } = Graph.BatchPool.DefaultSlices;
}
