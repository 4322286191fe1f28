using PehStream.Core.Results;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline;

/// <summary>The totals of a run so far, those from before a resume included.</summary>
public sealed class RunSummary
{
    internal RunSummary(Checkpoint checkpoint, RunEnding? ending, TimeSpan wallTime)
    {
        Checkpoint = checkpoint;
        Ending = ending;
        WallTime = wallTime;
    }

    /// <summary>The length of the stream, gaps included. For a share, how far into the whole stream it has come.</summary>
    public long Samples => Checkpoint.Total.Sample;

    /// <summary>The time with data; in a network, with data in two or more detectors.</summary>
    public double LiveSeconds => Checkpoint.LiveSeconds;

    /// <summary>The number of triggers.</summary>
    public long Triggers => Checkpoint.Triggers;

    /// <summary>The number of triggers that were records.</summary>
    public long Records => Checkpoint.Records;

    /// <summary>The number of events, which only a network has.</summary>
    public long Events => Checkpoint.Events;

    /// <summary>The live time of all a network's time slides together.</summary>
    public double BackgroundSeconds => Checkpoint.Network?.BackgroundSeconds ?? 0;

    /// <summary>Whether the run reached its duration or the end of its input. One that was stopped has not.</summary>
    public bool IsComplete => Ending == RunEnding.Completed;

    /// <summary>Whether it is complete or was stopped. One that is still going, or was killed, has not ended.</summary>
    public bool HasEnded => Ending is not null;

    /// <summary>How long this process ran it, which is zero for a run that it only read.</summary>
    public TimeSpan WallTime { get; }

    internal Checkpoint Checkpoint { get; }

    /// <summary>Null for a run that is still going, or was killed.</summary>
    internal RunEnding? Ending { get; }
}
