using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Shares;

/// <summary>Turns the findings of all shares, in order, into those of an undivided search, with its checkpoints.</summary>
internal sealed class ShareJoiner(Settings settings)
{
    private readonly TriggerNumbering _triggers = new(settings);
    private readonly IEventJoiner _events =
        settings.SearchKind == SearchKind.Bank ? new BankEventJoiner() : new TriggerEventJoiner(settings);

    /// <summary>The whole search's checkpoint at the start of the present share.</summary>
    private Checkpoint _earlier = new();

    /// <summary>The share's own checkpoint at the same sample.</summary>
    private Checkpoint _opening = new();
    private long _slidSamples;

    /// <summary>The whole search's checkpoint so far.</summary>
    public Checkpoint Checkpoint { get; private set; } = new();

    private long InjectionOffset => _earlier.Total.Injections - _opening.Total.Injections;

    /// <summary>Goes on to the next share, given the checkpoint that its log opens with. The first share has none.</summary>
    public void Open(Checkpoint opening)
    {
        _earlier = Checkpoint;
        _opening = opening;
    }

    public Findings Join(Findings found)
    {
        Trigger[] triggers = [.. found.Triggers.Select(trigger => _triggers.Number(Rematched(trigger)))];
        Findings joined = found with
        {
            Checkpoint = _triggers.Stamp(Continued(found.Checkpoint)),
            Triggers = triggers,
            Injections = [.. found.Injections.Select(row => row with { Id = row.Id + InjectionOffset })],
        };
        if (joined.Checkpoint.Network is { } network)
        {
            NetworkFindings decided = _events.Join(joined, InjectionOffset);
            _slidSamples += decided.Background.SlidSamples;
            network = network with { Coincidence = _events.State, SlidSamples = _slidSamples };
            joined = joined with { Checkpoint = joined.Checkpoint with { Network = network }, Network = decided };
        }

        Checkpoint = joined.Checkpoint;
        return joined;
    }

    private static Checkpoint DetectorIn(Checkpoint checkpoint, int detector) =>
        checkpoint.Network?.Detectors[detector] ?? new Checkpoint();

    private Trigger Rematched(Trigger trigger) => trigger with { InjectionId = trigger.InjectionId + InjectionOffset };

    private Checkpoint Continued(Checkpoint own)
    {
        Checkpoint continued = Continued(own, _earlier, _opening);
        if (own.Network is not { } network)
        {
            return continued;
        }

        Checkpoint[] detectors =
            [.. network.Detectors.Select((each, i) => Continued(each, DetectorIn(_earlier, i), DetectorIn(_opening, i)))];
        return continued with
        {
            Network = network with { Detectors = detectors, OpenTriggers = [.. network.OpenTriggers.Select(Rematched)] },
        };
    }

    /// <summary>Adds what a share has counted since its opening to what the earlier shares counted.</summary>
    private Checkpoint Continued(Checkpoint own, Checkpoint earlier, Checkpoint opening)
    {
        Tally Sum(Tally tally) => new(
            tally.Sample,
            earlier.Total.LiveSamples + tally.LiveSamples - opening.Total.LiveSamples,
            earlier.Total.Slices + tally.Slices,
            earlier.Total.SlicesPassed + tally.SlicesPassed,
            tally.Injections + InjectionOffset);

        return own with
        {
            Total = Sum(own.Total),
            Settled = Sum(own.Settled),
            Pending = own.Pending is { } pending ? pending with { InjectionId = pending.InjectionId + InjectionOffset } : null,
            LastWindowStart = own.LastWindowStart ?? earlier.LastWindowStart,
            Fingerprint = own.Fingerprint ?? earlier.Fingerprint,
            EdgeDigest = null,
        };
    }
}
