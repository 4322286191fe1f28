using PehStream.Core.Records;

namespace PehStream.Core.Results;

/// <summary>A trigger as the coincidence sees it: at the filter's own peak, which is the middle of its window.</summary>
internal readonly record struct Peak(long Sample, int Detector, double Snr, long? InjectionId = null);

/// <summary>What the coincidence remembers, apart from the slides, which the log holds piece by piece.</summary>
internal sealed record CoincidenceState
{
    /// <summary>The log holds all the triggers, events and live time before this sample, and none after.</summary>
    public long DecidedSample { get; init; }

    public long Events { get; init; }

    public long Records { get; init; }

    public double? RecordRank { get; init; }

    public long? LastEventSample { get; init; }

    /// <summary>Whether the last event was so surely a merger that its triggers stay out of the slides.</summary>
    public bool IsLastEventConfident { get; init; }

    /// <summary>The peaks from the decided sample on, in order.</summary>
    public IReadOnlyList<Peak> OpenPeaks { get; init; } = [];

    /// <summary>The live time from the decided sample on.</summary>
    public IReadOnlyList<LiveSpan> OpenSpans { get; init; } = [];

    /// <summary>Whether the next event would be a record.</summary>
    public bool IsRecord(double rank) => RecordRank is not { } record || rank > record;

    /// <summary>With one more event counted.</summary>
    public CoincidenceState AfterEvent(double rank, long? sample) => this with
    {
        Events = Events + 1,
        Records = Records + (IsRecord(rank) ? 1 : 0),
        RecordRank = IsRecord(rank) ? rank : RecordRank,
        LastEventSample = sample,
    };

    /// <summary>One detector's live time from the decided sample on.</summary>
    public long OpenSamplesOf(int detector) =>
        OpenSpans.Where(span => span.Live.Contains(detector)).Sum(span => span.Range.Length);
}

/// <summary>What a network remembers beside the totals of its <see cref="Checkpoint"/>.</summary>
/// <param name="Detectors">Each detector's own checkpoint.</param>
/// <param name="OpenTriggers">Those that wait for their ids, as another detector may yet have an earlier one.</param>
/// <param name="Coincidence">The events' totals, and what is not decided yet.</param>
/// <param name="SlidSamples">The live time of all the slides.</param>
internal sealed record NetworkCheckpoint(
    IReadOnlyList<Checkpoint> Detectors, IReadOnlyList<Trigger> OpenTriggers, CoincidenceState Coincidence, long SlidSamples)
{
    public double BackgroundSeconds => SampleClock.ToSeconds(SlidSamples);

    /// <summary>One detector's live time, up to the decided sample.</summary>
    public double LiveSecondsOf(int detector) =>
        SampleClock.ToSeconds(Detectors[detector].Total.LiveSamples - Coincidence.OpenSamplesOf(detector));
}
