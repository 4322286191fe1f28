using PehStream.Core.Configuration;
using PehStream.Core.Records;

namespace PehStream.Core.Results;

/// <summary>Keeps what a fit needs of a run's findings. A trigger that a glitch made does not count as matched.</summary>
internal sealed class TriggerGatherer
{
    private readonly List<ObservedTrigger> _triggers = [];
    private readonly List<Segment> _segments = [];

    /// <summary>The glitches that a trigger still to come could be matched to, with their times.</summary>
    private readonly Dictionary<long, double> _glitchGpsById = [];

    private Checkpoint _checkpoint = new();

    public int RememberedGlitches => _glitchGpsById.Count;

    public void Add(Findings findings, Settings settings)
    {
        for (int i = 0; i < findings.Injections.Count; i++)
        {
            if (findings.Injections[i] is { Population: Injection.GlitchPopulation } glitch)
            {
                _glitchGpsById[glitch.Id] = glitch.TimeGps;
            }
        }

        Add(findings.Triggers, findings.Segments);
        _checkpoint = findings.Checkpoint;

        // A match lies in its trigger's window, which starts less than one window before the peak.
        long earliestMatch = findings.Checkpoint.EarliestNextPeak(settings.Search) - settings.Search.WindowSamples;
        ForgetGlitchesBefore(settings.ToGps(earliestMatch));
    }

    public void Add(IEnumerable<Trigger> triggers, IEnumerable<Segment> segments)
    {
        foreach (Trigger trigger in triggers)
        {
            bool isMatched = trigger.InjectionId is { } id && !_glitchGpsById.ContainsKey(id);
            _triggers.Add(new ObservedTrigger(trigger.Id, trigger.TimeGps, trigger.Snr, trigger.AmplitudeSigma, isMatched));
        }

        foreach (Segment segment in segments)
        {
            segment.AppendTo(_segments);
        }
    }

    /// <summary>A copy, which later findings leave alone. Its live time stops at a candidate that is still undecided.</summary>
    public Observation.OfTriggers ToObservation(Settings settings)
    {
        var live = new LiveTime(Segment.Between(_segments, double.NegativeInfinity, _checkpoint.DecidedUntilGps(settings)));
        return new([.. _triggers], live, settings) { HasLabels = settings.Input.Kind == InputKind.Simulation };
    }

    private void ForgetGlitchesBefore(double gps)
    {
        foreach ((long id, double glitchGps) in _glitchGpsById)
        {
            if (glitchGps < gps)
            {
                _glitchGpsById.Remove(id);
            }
        }
    }
}
