using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Inference.Response;

namespace PehStream.Inference.Ensembles;

/// <summary>
/// Draws a run's triggers from the chain's response, without making its samples. The fitters use the same response, so
/// this tests their statistics and not their model: that takes the sample level.
/// </summary>
internal sealed class EventSimulator(Settings settings, ChainResponse response)
{
    private readonly Axis _snr = response.SnrAxis;
    private readonly double _deadSeconds = response.DeadSeconds;
    private readonly TriggerDistribution _distribution = new(settings, response);

    public Observation.OfTriggers Run(ulong seed)
    {
        var wholeRun = new SampleRange(0, settings.DurationSamples ?? 0);
        List<SampleRange> locks = [];
        new LockSchedule(seed, settings.Detector).AddLocked(wholeRun, locks);

        List<ObservedTrigger> triggers = LoudestOfEachSlice(Arrivals(seed, locks));
        var liveTime = new LiveTime(locks.Select(range => new Segment(settings.ToGps(range.Start), settings.ToGps(range.End))));
        return new Observation.OfTriggers(triggers, liveTime, settings) { CanPileUp = false };
    }

    /// <summary>A Poisson process within each lock. The triggers have no ids yet.</summary>
    private IEnumerable<(double Seconds, ObservedTrigger Trigger)> Arrivals(ulong seed, List<SampleRange> locks)
    {
        var random = new SplitMix(SplitMix.Key(seed, "events"));
        double WaitSeconds() => random.NextExponential() / _distribution.TotalHz;

        foreach (SampleRange range in locks)
        {
            double endSeconds = SampleClock.ToSeconds(range.End);
            double seconds = SampleClock.ToSeconds(range.Start) + WaitSeconds();
            while (seconds < endSeconds)
            {
                TriggerDistribution.Cell cell = _distribution.CellAt(random.NextUniform());
                double snr = _snr.At(cell.SnrBin + random.NextUniform());
                double amplitudeSigma = Axis.Amplitude.At(cell.AmplitudeBin + random.NextUniform());
                bool isMatched = random.NextUniform() < cell.MatchedShare;
                yield return (seconds, new ObservedTrigger(Id: 0, settings.StartGps + seconds, snr, amplitudeSigma, isMatched));
                seconds += WaitSeconds();
            }
        }
    }

    /// <summary>A slice keeps only its loudest. Those that are kept are numbered from 1.</summary>
    private List<ObservedTrigger> LoudestOfEachSlice(IEnumerable<(double Seconds, ObservedTrigger Trigger)> arrivals)
    {
        List<ObservedTrigger> triggers = [];
        long lastSlice = -1;
        foreach ((double seconds, ObservedTrigger trigger) in arrivals)
        {
            long slice = (long)(seconds / _deadSeconds);
            if (slice != lastSlice)
            {
                triggers.Add(trigger with { Id = triggers.Count + 1 });
            }
            else if (trigger.Snr > triggers[^1].Snr)
            {
                triggers[^1] = trigger with { Id = triggers.Count };
            }

            lastSlice = slice;
        }

        return triggers;
    }
}
