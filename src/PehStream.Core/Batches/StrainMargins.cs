namespace PehStream.Core.Batches;

/// <summary>
/// The strain that a search needs. It works in blocks on a fixed grid, so its result does not depend on the batches.
/// </summary>
/// <param name="BlockSeconds">How much of the stream each block gives.</param>
/// <param name="LeadSeconds">The strain that a sample needs before its own time.</param>
/// <param name="TrailSeconds">The strain that a sample needs after its own time.</param>
/// <param name="HistorySeconds">The further strain before a block from which its noise is measured.</param>
/// <param name="OutlookSeconds">The same, after the block.</param>
/// <param name="ShortestSeconds">The least strain from which anything can be found.</param>
internal sealed record StrainMargins(
    int BlockSeconds, int LeadSeconds, int TrailSeconds, int HistorySeconds, int OutlookSeconds, int ShortestSeconds)
{
    /// <summary>
    /// The end of the last second that is asked for is not read. The decimator needs strain beyond what it gives, and would
    /// otherwise have to wait for one more frame.
    /// </summary>
    public const double UnreadSeconds = 1.0 / 8;

    public int BlockSamples => BlockSeconds * SampleClock.RateHz;

    public long BlockOf(long sample) => sample / BlockSamples;

    public SampleRange SamplesOf(long block) => new(block * BlockSamples, (block + 1) * BlockSamples);

    /// <summary>The most strain that a stretch of some length can need, if it ends where a block does.</summary>
    public int MostSecondsFor(int stretchSeconds)
    {
        int blocks = (int)Math.Ceiling((double)stretchSeconds / BlockSeconds);
        return 1 + HistorySeconds + LeadSeconds + (blocks * BlockSeconds) + TrailSeconds + OutlookSeconds;
    }

    /// <summary>The seconds of strain that a block needs.</summary>
    public (long First, long End) SecondsFor(long block)
    {
        long first = (block * BlockSeconds) - LeadSeconds - HistorySeconds;
        long end = ((block + 1) * BlockSeconds) + TrailSeconds + OutlookSeconds;
        return (first, end);
    }
}
