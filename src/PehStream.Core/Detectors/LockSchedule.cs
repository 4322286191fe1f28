using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Detectors;

/// <summary>
/// When the detector is in lock. At Poisson moments it forgets its state and is in lock with the probability of the duty
/// cycle. That gives exponential lock and down times, and lets any stretch be worked out without the history before it.
/// </summary>
internal sealed class LockSchedule(ulong seed, DetectorSettings detector)
{
    private readonly ulong _key = SplitMix.Key(seed, detector.Ifo, "locks");
    private readonly double _meanGapSeconds = detector.MeanLockHours * 3600 * (1 - detector.DutyCycle);

    private long CellSeconds => (long)Math.Ceiling(4 * _meanGapSeconds);

    /// <summary>
    /// Adds the stretches of a range that are in lock. A run starts in lock, and locks change on whole seconds.
    /// </summary>
    public void AddLocked(SampleRange range, List<SampleRange> live)
    {
        if (detector.DutyCycle >= 1)
        {
            live.Add(range);
            return;
        }

        long cell = range.Start / SampleClock.RateHz / CellSeconds;
        while (cell > 0 && !HasMomentBy(cell, range.Start))
        {
            cell--;
        }

        long? lockStart = 0;
        for (; cell * CellSeconds * SampleClock.RateHz < range.End; cell++)
        {
            foreach ((long sample, bool inLock) in Moments(cell))
            {
                if (!inLock)
                {
                    Add(lockStart, sample, range, live);
                }

                lockStart = inLock ? lockStart ?? sample : null;
            }
        }

        Add(lockStart, range.End, range, live);
    }

    private static void Add(long? start, long end, SampleRange range, List<SampleRange> live)
    {
        if (start is null || range.Intersect(new SampleRange(start.Value, end)) is not { IsEmpty: false } part)
        {
            return;
        }

        // A loss of less than a second leaves no gap.
        if (live.Count > 0 && live[^1].End == part.Start)
        {
            live[^1] = live[^1] with { End = part.End };
        }
        else
        {
            live.Add(part);
        }
    }

    private bool HasMomentBy(long cell, long sample) => Moments(cell).Any(moment => moment.Sample <= sample);

    private IEnumerable<(long Sample, bool InLock)> Moments(long cell)
    {
        var random = new SplitMix(SplitMix.At(_key, (ulong)cell));
        double seconds = 0;
        while ((seconds += _meanGapSeconds * random.NextExponential()) < CellSeconds)
        {
            yield return (((cell * CellSeconds) + (long)seconds) * SampleClock.RateHz, random.NextUniform() < detector.DutyCycle);
        }
    }
}
