using PehStream.Core.Results;

namespace PehStream.Formats.Runs;

internal enum RunEnding
{
    /// <summary>The run reached its duration, or the end of its input.</summary>
    Completed,

    /// <summary>The run was asked to stop, and drained.</summary>
    Stopped,
}

/// <summary>One frame of the run log.</summary>
internal abstract record LogEntry
{
    /// <summary>A writer took the log on. It follows an ending when a run is resumed.</summary>
    public sealed record Started : LogEntry;

    public sealed record Found(Findings Findings) : LogEntry;

    public sealed record Ended(RunEnding Ending) : LogEntry;
}
