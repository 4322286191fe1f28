using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Inference.Response;

namespace PehStream.Inference.Ensembles;

/// <summary>
/// Draws a run's triggers from the chain's response, without making its samples. The fitters use the same response, so
/// this tests their statistics and not their model: that takes the sample level.
/// </summary>
internal sealed class EventSimulator
{
    private readonly Settings _settings;
    private readonly Axis _snr;
    private readonly double _deadSeconds;
    private readonly (short SnrBin, short AmplitudeBin, float MatchedShare)[] _cells;
    private readonly double[] _cumulativeHz;

    public EventSimulator(Settings settings, ChainResponse response)
    {
        (_settings, _snr, _deadSeconds) = (settings, response.SnrAxis, response.DeadSeconds);
        Dictionary<(short Snr, short Amplitude), (double Hz, double MatchedHz)> rates = [];
        foreach ((DrawSet set, double weight) in Sources(settings, response))
        {
            foreach (ResponseDraw draw in set.Draws)
            {
                (double hz, double matchedHz) = rates.GetValueOrDefault((draw.SnrBin, draw.AmplitudeBin));
                rates[(draw.SnrBin, draw.AmplitudeBin)] = (hz + (weight * draw.Hz), matchedHz + (weight * draw.MatchedHz));
            }
        }

        var cells = rates.Where(cell => cell.Value.Hz > 0).OrderByDescending(cell => cell.Key).ToArray();
        double total = 0;
        _cells = Array.ConvertAll(cells, cell =>
            (cell.Key.Snr, cell.Key.Amplitude, (float)(cell.Value.MatchedHz / cell.Value.Hz)));
        _cumulativeHz = Array.ConvertAll(cells, cell => total += cell.Value.Hz);
    }

    public Observation.OfTriggers Run(ulong seed)
    {
        var random = new SplitMix(SplitMix.Key(seed, "events"));
        List<SampleRange> locks = [];
        new LockSchedule(seed, _settings.Detector).AddLocked(new SampleRange(0, _settings.DurationSamples ?? 0), locks);

        List<ObservedTrigger> triggers = [];
        double totalHz = _cumulativeHz.LastOrDefault();
        long lastSlice = -1;
        foreach (SampleRange live in locks)
        {
            for (
                double seconds = SampleClock.ToSeconds(live.Start);
                (seconds += random.NextExponential() / totalHz) < SampleClock.ToSeconds(live.End);)
            {
                int index = Array.BinarySearch(_cumulativeHz, random.NextUniform() * totalHz);
                (short snrBin, short amplitudeBin, float matchedShare) = _cells[index < 0 ? ~index : index];
                var trigger = new ObservedTrigger(
                    triggers.Count + 1,
                    _settings.StartGps + seconds,
                    _snr.At(snrBin + random.NextUniform()),
                    Axis.Amplitude.At(amplitudeBin + random.NextUniform()),
                    random.NextUniform() < matchedShare);

                // A slice keeps only its loudest.
                long slice = (long)(seconds / _deadSeconds);
                if (slice != lastSlice)
                {
                    triggers.Add(trigger);
                }
                else if (trigger.Snr > triggers[^1].Snr)
                {
                    triggers[^1] = trigger with { Id = triggers.Count };
                }

                lastSlice = slice;
            }
        }

        return new Observation.OfTriggers(
            triggers,
            new LiveTime(locks.Select(live => new Segment(_settings.ToGps(live.Start), _settings.ToGps(live.End)))),
            _settings)
        {
            CanPileUp = false,
        };
    }

    private static IEnumerable<(DrawSet Set, double Weight)> Sources(Settings settings, ChainResponse response)
    {
        IEnumerable<(DrawSet, double)> Mergers(Population population, int index)
        {
            Func<double, double> evolution = Evolution.Of(
                population.Settings.StarFormation, population.Settings.DelayGyr, population.Cosmology);
            return (index == 0 ? response.MergerTriggers : response.Measure(PulseClass.Of(population))).Select(set =>
                (set, population.Settings.R0 * evolution(set.Redshift)));
        }

        DetectorSettings detector = settings.Detector;
        DrawSet[] glitches = detector.GlitchRateHz > 0 ? response.Measure([PulseClass.OfGlitches(detector)]) : [];
        return response
            .NoiseTriggers.Select(set => (set, 1.0))
            .Concat(Population.AllOf(settings).SelectMany(Mergers))
            .Concat(
                glitches.Select(set =>
                    (set with { Draws = Array.ConvertAll(set.Draws, draw => draw with { MatchedHz = 0 }) }, detector.GlitchRateHz)
                ));
    }
}
