namespace PehStream.Core.Configuration;

/// <summary>The part of a long search's time that one run takes, so that several machines can divide the search.</summary>
/// <param name="Index">Which part, from 1.</param>
/// <param name="Count">How many parts there are.</param>
/// <param name="Range">Its samples, on the clock of the whole search. It is empty if there are more shares than steps.</param>
/// <param name="WholeSamples">The duration of the whole search, or the length of its input if that is less.</param>
internal sealed record TimeShare(int Index, int Count, SampleRange Range, long WholeSamples)
{
    /// <summary>A search of strain stops a little short of its input's end. No share starts this close to that.</summary>
    public const int EndMarginSamples = 2 * SampleClock.SliceSamples;

    /// <summary>Shares are whole steps of this length. It is a bank's chunk, so that two shares do not split one.</summary>
    private const long StepSamples = 256 * SampleClock.RateHz;

    /// <summary>
    /// Clustering forgets its past at any candidate that is the best on both sides. Among this many clusters there is one.
    /// </summary>
    private const long WarmUpClusters = 32;

    /// <summary>Where it stops. The share that has the end of the search goes on until the stream itself ends.</summary>
    public long StopSample => Range.End == WholeSamples ? long.MaxValue : Range.End;

    public static TimeShare Of(int index, int count, long wholeSamples)
    {
        long steps = Math.Max(1, RoundedUp(wholeSamples - EndMarginSamples, StepSamples));
        long EndOf(int shares)
        {
            long stepsTaken = RoundedUp(steps * shares, count);
            return stepsTaken == steps ? wholeSamples : stepsTaken * StepSamples;
        }

        return new TimeShare(index, count, new SampleRange(EndOf(index - 1), EndOf(index)), wholeSamples);
    }

    /// <summary>How much a share searches before its start, to come there in the state of an undivided search.</summary>
    public static long WarmUpSamples(SearchSettings search) =>
        StepSamples * RoundedUp(WarmUpClusters * search.SeparationSamples, StepSamples);

    public override string ToString() => $"{Index}/{Count}";

    private static long RoundedUp(long dividend, long divisor) => (dividend + divisor - 1) / divisor;
}
