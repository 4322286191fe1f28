using PehStream.Core.Configuration;

namespace PehStream.Core.Results;

/// <summary>A slice's loudest window, which becomes a trigger unless a louder one is too close.</summary>
internal readonly record struct Candidate(long WindowStart, long PeakSample, double Snr, float AmplitudeSigma, long? InjectionId)
{
    /// <summary>In strain, its template. The amplitude is then the SNR, and <see cref="Snr"/> is whatever ranks it.</summary>
    public TemplateMatch? Match { get; init; }
}

/// <summary>How well a template fitted a trigger.</summary>
/// <param name="Binary">Null for a template that was given as samples.</param>
/// <param name="Chisq">The reduced chi-squared.</param>
/// <param name="ReweightedSnr">The SNR, lowered by that.</param>
internal sealed record TemplateMatch(Binary? Binary, double Chisq, double ReweightedSnr);

/// <summary>What the stream held before a sample.</summary>
internal readonly record struct Tally(long Sample, long LiveSamples, long Slices, long SlicesPassed, long Injections);

/// <summary>All that the chain remembers, so a run can carry on from any one of these.</summary>
internal sealed record Checkpoint
{
    public Tally Total { get; init; }

    /// <summary>
    /// Where a resumed run starts. It is behind <see cref="Total"/> only when the end of the stream cut off some windows of
    /// the last slices, which an extended run must search again.
    /// </summary>
    public Tally Settled { get; init; }

    public long Triggers { get; init; }

    public long Matched { get; init; }

    public long Records { get; init; }

    public float? RecordSigma { get; init; }

    public long? LastWindowStart { get; init; }

    /// <summary>A candidate so near the end of its slice that the next slice may still beat it.</summary>
    public Candidate? Pending { get; init; }

    /// <summary>A digest of the stream's first samples, by which a resumed run knows its input.</summary>
    public ulong? Fingerprint { get; init; }

    /// <summary>At an edge between two shares of a search, a digest of the samples before it, which both have seen.</summary>
    public ulong? EdgeDigest { get; init; }

    /// <summary>
    /// Null for a lone detector. The counts of a network are those of all its detectors together, and its live time is that
    /// with two or more.
    /// </summary>
    public NetworkCheckpoint? Network { get; init; }

    /// <summary>How far the log gives the live time.</summary>
    public long ReachedSample => Network?.Coincidence.DecidedSample ?? Total.Sample;

    public long Events => Network?.Coincidence.Events ?? 0;

    public double LiveSeconds => SampleClock.ToSeconds(Total.LiveSamples);

    /// <summary>Live time stops short of a candidate that is still undecided, or its trigger would be missing from it.</summary>
    public double DecidedUntilGps(Settings settings) =>
        Pending is { } pending ? settings.ToGps(pending.PeakSample) : double.PositiveInfinity;

    /// <summary>No trigger that is still to come can peak before this sample. The next slice's windows reach back.</summary>
    public long EarliestNextPeak(SearchSettings search) =>
        Math.Min(Settled.Sample - search.LeadSamples, Pending?.PeakSample ?? long.MaxValue);
}
