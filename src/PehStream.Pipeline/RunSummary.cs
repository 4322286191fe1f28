using PehStream.Core.Results;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline;

/// <summary>The totals of a run so far, those from before a resume included.</summary>
public sealed class RunSummary
{
    internal RunSummary(Checkpoint checkpoint, RunEnding ending, TimeSpan wallTime)
    {
        Checkpoint = checkpoint;
        Ending = ending;
        WallTime = wallTime;
    }

    /// <summary>The length of the stream, gaps included.</summary>
    public long Samples => Checkpoint.Total.Sample;

    /// <summary>The time with data.</summary>
    public double LiveSeconds => Checkpoint.LiveSeconds;

    /// <summary>The number of triggers.</summary>
    public long Triggers => Checkpoint.Triggers;

    /// <summary>The number of triggers that were records.</summary>
    public long Records => Checkpoint.Records;

    /// <summary>True if the run reached its duration or the end of its input, and false if it was stopped.</summary>
    public bool IsComplete => Ending == RunEnding.Completed;

    /// <summary>How long this process ran it.</summary>
    public TimeSpan WallTime { get; }

    internal Checkpoint Checkpoint { get; }

    internal RunEnding Ending { get; }
}
