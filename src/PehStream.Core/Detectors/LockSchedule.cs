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

    /// <summary>Each cell has its own random sequence, and holds about four moments.</summary>
    private long CellSeconds => (long)Math.Ceiling(4 * _meanGapSeconds);

    private long CellSamples => CellSeconds * SampleClock.RateHz;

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

        // The last moment before the range settles its state, whatever came before that.
        long firstCell = range.Start / CellSamples;
        while (firstCell > 0 && !HasMomentBy(firstCell, range.Start))
        {
            firstCell--;
        }

        long? lockStart = 0;
        for (long cell = firstCell; cell * CellSamples < range.End; cell++)
        {
            foreach ((long sample, bool inLock) in Moments(cell))
            {
                if (inLock)
                {
                    lockStart ??= sample;
                }
                else
                {
                    Add(lockStart, sample, range, live);
                    lockStart = null;
                }
            }
        }

        Add(lockStart, range.End, range, live);
    }

    /// <summary>Of the things that happen in a range, keeps those that happen in lock.</summary>
    public void RemoveOutOfLock<T>(List<T> items, SampleRange range, Func<T, long> sampleOf)
    {
        List<SampleRange> locks = [];
        AddLocked(range, locks);
        items.RemoveAll(item => !locks.Exists(locked => locked.Contains(sampleOf(item))));
    }

    private static void Add(long? start, long end, SampleRange range, List<SampleRange> live)
    {
        SampleRange part = range.Intersect(new SampleRange(start ?? end, end));
        if (part.IsEmpty)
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
        double seconds = _meanGapSeconds * random.NextExponential();
        while (seconds < CellSeconds)
        {
            long sample = (cell * CellSamples) + ((long)seconds * SampleClock.RateHz);
            yield return (sample, InLock: random.NextUniform() < detector.DutyCycle);
            seconds += _meanGapSeconds * random.NextExponential();
        }
    }
}
