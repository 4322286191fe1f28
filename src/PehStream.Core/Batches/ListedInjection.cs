using PehStream.Core.Results;

namespace PehStream.Core.Batches;

/// <summary>A merger or a glitch in strain, as a row of the truth table that still lacks its id.</summary>
/// <param name="Sample">The last sample of the stream's clock at or before the row's time.</param>
/// <param name="Row">The row, with an arrival for each detector that it is in.</param>
/// <param name="ReachSeconds">How far from an arrival a trigger may be, and still be put down to it.</param>
internal sealed record ListedInjection(long Sample, Injection Row, double ReachSeconds)
{
    /// <summary>No reach is longer, with the delay to a site included.</summary>
    public const int LongestReachSeconds = 4;
}
