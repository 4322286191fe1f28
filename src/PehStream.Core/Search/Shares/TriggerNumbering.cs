using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Shares;

/// <summary>Gives triggers that another run found the ids and records of a run that starts with them.</summary>
internal sealed class TriggerNumbering(Settings settings)
{
    private readonly string[] _ifos = settings.Ifos;
    private readonly Totals[] _detectors = new Totals[settings.Detectors.Count];
    private Totals _all;

    /// <summary>Takes the next trigger of the table.</summary>
    public Trigger Number(Trigger trigger)
    {
        Trigger numbered = Count(trigger, _detectors) with { Id = _all.Triggers + 1 };
        _all = _all.After(numbered);
        return numbered;
    }

    /// <summary>A checkpoint with the totals so far. Each detector has also counted its triggers that wait for an id.</summary>
    public Checkpoint Stamp(Checkpoint checkpoint)
    {
        if (checkpoint.Network is not { } network)
        {
            return _all.Into(checkpoint);
        }

        Totals[] detectors = [.. _detectors];
        Trigger[] open = [.. network.OpenTriggers.Select(trigger => Count(trigger, detectors))];
        Checkpoint[] stamped = [.. detectors.Zip(network.Detectors, (totals, own) => totals.Into(own))];
        return _all.Into(checkpoint) with { Network = network with { Detectors = stamped, OpenTriggers = open } };
    }

    /// <summary>The trigger as its own detector's tracker would give it.</summary>
    private Trigger Count(Trigger trigger, Totals[] detectors)
    {
        int detector = Array.IndexOf(_ifos, trigger.Ifo);
        Totals before = detectors[detector];
        bool isRecord = before.RecordSigma is not { } record || trigger.AmplitudeSigma > record;
        Trigger counted = trigger with { Id = before.Triggers + 1, IsRecord = isRecord };
        detectors[detector] = before.After(counted);
        return counted;
    }

    private readonly record struct Totals(long Triggers, long Matched, long Records, float? RecordSigma)
    {
        public Totals After(Trigger trigger) => new(
            Triggers + 1,
            Matched + (trigger.InjectionId is null ? 0 : 1),
            Records + (trigger.IsRecord ? 1 : 0),
            Math.Max(RecordSigma ?? float.NegativeInfinity, (float)trigger.AmplitudeSigma));

        public Checkpoint Into(Checkpoint checkpoint) =>
            checkpoint with { Triggers = Triggers, Matched = Matched, Records = Records, RecordSigma = RecordSigma };
    }
}
