using PehStream.Core.Configuration;

namespace PehStream.Core.Records;

/// <summary>Keeps what a fit needs of a run's findings. A trigger that a glitch made does not count as matched.</summary>
internal sealed class TriggerGatherer
{
    private readonly List<ObservedTrigger> _triggers = [];
    private readonly List<Segment> _segments = [];
    private readonly HashSet<long> _glitchIds = [];

    public int Count => _triggers.Count;

    public void Add(Findings findings)
    {
        for (int i = 0; i < findings.Injections.Count; i++)
        {
            if (findings.Injections[i] is { Population: Injection.GlitchPopulation } glitch)
            {
                _glitchIds.Add(glitch.Id);
            }
        }

        Add(findings.Triggers, findings.Segments);
    }

    public void Add(IEnumerable<Trigger> triggers, IEnumerable<Segment> segments)
    {
        foreach (Trigger trigger in triggers)
        {
            bool isMatched = trigger.InjectionId is { } id && !_glitchIds.Contains(id);
            _triggers.Add(new ObservedTrigger(trigger.Id, trigger.TimeGps, trigger.Snr, trigger.AmplitudeSigma, isMatched));
        }

        foreach (Segment segment in segments)
        {
            segment.AppendTo(_segments);
        }
    }

    /// <summary>A copy, which later findings leave alone.</summary>
    public Observation.OfTriggers ToObservation(Settings settings) =>
        new([.. _triggers], new LiveTime(_segments), settings) { HasLabels = settings.Input.Kind == InputKind.Simulation };
}
