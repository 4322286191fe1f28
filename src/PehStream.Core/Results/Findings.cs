using PehStream.Core.Records;

namespace PehStream.Core.Results;

/// <summary>The samples around a trigger's peak.</summary>
internal sealed record Waveform(long FirstSample, float[] SamplesSigma);

/// <summary>What the chain found in one stretch of the stream, and its state afterwards.</summary>
internal sealed record Findings(
    Checkpoint Checkpoint,
    IReadOnlyList<Trigger> Triggers,
    IReadOnlyList<Injection> Injections,
    IReadOnlyList<Segment> Segments)
{
    /// <summary>The newest trigger's samples, for display. The log does not keep them.</summary>
    public Waveform? Waveform { get; init; }

    /// <summary>
    /// In strain, how far each detector heard two neutron stars at the end, or null if it was not live. The log does not keep it.
    /// </summary>
    public IReadOnlyList<double?> RangesMpc { get; init; } = [];

    /// <summary>Null for a lone detector. In a network, the segments are the time with two or more detectors.</summary>
    public NetworkFindings? Network { get; init; }

    public IReadOnlyList<NetworkEvent> Events => Network?.Events ?? [];

    public int Rows => Triggers.Count + Injections.Count + Segments.Count + Events.Count;
}
