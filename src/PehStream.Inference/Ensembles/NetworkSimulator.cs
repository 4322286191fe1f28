using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Core.Search.Coincidence;
using PehStream.Inference.Network;
using PehStream.Inference.Response;

namespace PehStream.Inference.Ensembles;

/// <summary>
/// Draws a network's triggers from its responses, without making its samples, and puts them through the real coincidence
/// and slides. The fit has the same response to mergers, so this tests its statistics and its background, and not that model.
/// </summary>
internal sealed class NetworkSimulator
{
    /// <summary>A whole number of slices.</summary>
    private const long StepSamples = 4096L * SampleClock.SliceSamples;

    private readonly Settings _settings;
    private readonly Axis _snr;

    /// <summary>Each detector's noise and glitches.</summary>
    private readonly TriggerDistribution[] _ownTriggers;

    private readonly MergerDraw[] _mergers;
    private readonly double[] _cumulativeMergerHz;

    public NetworkSimulator(Settings settings, Fitter fitter, int threads)
    {
        _settings = settings;
        _snr = fitter.Response.SnrAxis;
        Settings emptySky = settings with { Network = [], Populations = [] };
        _ownTriggers =
            [.. settings.Network.Select(each => new TriggerDistribution(emptySky with { Detector = each }, fitter.Response))];

        List<MergerDraw> mergers = [];
        List<double> cumulativeHz = [0];
        foreach ((int index, PopulationSettings population) in settings.Populations.Index())
        {
            NetworkResponse response = index == 0 ? fitter.Network.Value : new NetworkResponse(settings, population, threads);
            double[] weights = response.Shells.Weights(response.EvolutionOf(population.StarFormation));
            foreach (MergerDraw draw in response.Draws)
            {
                mergers.Add(draw);
                cumulativeHz.Add(cumulativeHz[^1] + (population.R0 * weights[draw.Shell] * draw.Hz));
            }
        }

        _mergers = [.. mergers];
        _cumulativeMergerHz = [.. cumulativeHz.Skip(1)];
    }

    public Observation.OfEvents Run(ulong seed)
    {
        var random = new SplitMix(SplitMix.Key(seed, "network events"));
        LockSchedule[] locks = [.. _settings.Network.Select(detector => new LockSchedule(seed, detector))];
        var tracker = new EventTracker(_settings);
        var gathered = new EventGatherer();
        long end = _settings.DurationSamples ?? 0;
        for (long start = 0; start < end; start += StepSamples)
        {
            var step = new SampleRange(start, Math.Min(end, start + StepSamples));
            List<Peak> peaks = [];
            AddMergers(step, peaks, ref random);
            AddOwnTriggers(step, peaks, ref random);
            List<LiveSpan> liveTime = LiveSpan.Overlay(locks.Select(schedule => LockedIn(step, schedule)));
            long untilSample = step.End == end ? end : step.End - tracker.OutlookSamples;
            gathered.Add(tracker.Decide(Heard(peaks, liveTime), liveTime, untilSample));
        }

        return gathered.ToObservation(_settings) with { CanPileUp = false };
    }

    private static List<SampleRange> LockedIn(SampleRange range, LockSchedule schedule)
    {
        List<SampleRange> locked = [];
        schedule.AddLocked(range, locked);
        return locked;
    }

    /// <summary>The loudest of each slice, in the detectors that are in lock.</summary>
    private static Peak[] Heard(List<Peak> peaks, List<LiveSpan> liveTime)
    {
        Dictionary<(int Detector, long Slice), Peak> loudest = [];
        foreach (Peak peak in peaks)
        {
            (int, long) slice = (peak.Detector, peak.Sample / SampleClock.SliceSamples);
            bool isLive = liveTime.Find(span => span.Range.Contains(peak.Sample)).Live.Contains(peak.Detector);
            if (isLive && peak.Snr > loudest.GetValueOrDefault(slice).Snr)
            {
                loudest[slice] = peak;
            }
        }

        return [.. loudest.Values];
    }

    private static List<long> PoissonSamples(SampleRange range, double hz, ref SplitMix random)
    {
        List<long> samples = [];
        double meanGapSamples = SampleClock.RateHz / hz;
        double offset = meanGapSamples * random.NextExponential();
        while (offset < range.Length)
        {
            samples.Add(range.Start + (long)offset);
            offset += meanGapSamples * random.NextExponential();
        }

        return samples;
    }

    private void AddMergers(SampleRange range, List<Peak> peaks, ref SplitMix random)
    {
        double totalHz = _cumulativeMergerHz.LastOrDefault();
        foreach (long sample in PoissonSamples(range, totalHz, ref random))
        {
            int found = Array.BinarySearch(_cumulativeMergerHz, random.NextUniform() * totalHz);
            MergerDraw merger = _mergers[found < 0 ? ~found : found];
            for (int detector = 0; detector < _ownTriggers.Length; detector++)
            {
                if (merger.Triggered.Contains(detector))
                {
                    // There is no truth table, so any number that tells the mergers apart will do for an id.
                    peaks.Add(merger.PeakIn(detector, sample) with { InjectionId = sample + 1 });
                }
            }
        }
    }

    private void AddOwnTriggers(SampleRange range, List<Peak> peaks, ref SplitMix random)
    {
        foreach ((int detector, TriggerDistribution triggers) in _ownTriggers.Index())
        {
            foreach (long sample in PoissonSamples(range, triggers.TotalHz, ref random))
            {
                double snr = _snr.At(triggers.CellAt(random.NextUniform()).SnrBin + random.NextUniform());
                peaks.Add(new Peak(sample, detector, snr));
            }
        }
    }
}
