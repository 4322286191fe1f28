using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Shares;

/// <summary>
/// Where one share stops and the next starts. Both search up to there. The first leaves whatever is still undecided, and the
/// second takes that up, so a trigger or an event at the edge is in exactly one of them.
/// </summary>
internal static class ShareEdge
{
    /// <summary>A digest of a batch's last slice. In strain it is whitened, and so depends on all of its chunk.</summary>
    public static ulong DigestOf(Batch batch)
    {
        SampleRange slice = batch.Range with { Start = batch.Range.End - SampleClock.SliceSamples };
        ulong digest = 0;
        foreach (DetectorChannel channel in batch.Channels)
        {
            foreach (SampleRange live in channel.LiveRanges.Select(each => each.Intersect(slice)).Where(each => !each.IsEmpty))
            {
                digest = SplitMix.At(digest + (ulong)live.Start, LiveData.Fingerprint(channel.Samples(live)));
            }
        }

        return digest;
    }

    /// <summary>What is undecided in a checkpoint, as the start of a run that has found nothing yet.</summary>
    public static Checkpoint OpeningAt(Checkpoint reached, Settings settings)
    {
        Checkpoint opening = Undecided(reached, liveSamples: 0);
        if (reached.Network is { Coincidence: var events } network)
        {
            // A detector's own live time includes that which is still open.
            Checkpoint[] detectors =
                [.. network.Detectors.Select((own, detector) => Undecided(own, events.OpenSamplesOf(detector)))];
            CoincidenceState noEvents = events with { Events = 0, Records = 0, RecordRank = null, IsLastEventConfident = false };
            opening = opening with { Network = new NetworkCheckpoint(detectors, network.OpenTriggers, noEvents, SlidSamples: 0) };
        }

        return new TriggerNumbering(settings).Stamp(opening);
    }

    /// <summary>Whether a share takes up just what the one before it left undecided.</summary>
    public static bool Joins(Checkpoint closing, Checkpoint opening) =>
        closing.ReachedSample == opening.ReachedSample
        && PendingIn(closing).SequenceEqual(PendingIn(opening))
        && OpenTriggersIn(closing).SequenceEqual(OpenTriggersIn(opening))
        && OpenSpansIn(closing).SequenceEqual(OpenSpansIn(opening));

    /// <summary>The injections stay counted, as a trigger of the share can be matched to one from before its start.</summary>
    private static Checkpoint Undecided(Checkpoint reached, long liveSamples)
    {
        Tally tally = reached.Total with { LiveSamples = liveSamples, Slices = 0, SlicesPassed = 0 };
        return new Checkpoint { Total = tally, Settled = tally, Pending = reached.Pending };
    }

    /// <summary>Each share has its own ids, so injections are counted from the edge.</summary>
    private static IEnumerable<Candidate?> PendingIn(Checkpoint edge) => (edge.Network?.Detectors ?? [edge]).Select(
        own => own.Pending is { } each ? each with { InjectionId = each.InjectionId - edge.Total.Injections } : (Candidate?)null);

    private static IEnumerable<Trigger> OpenTriggersIn(Checkpoint edge) => (edge.Network?.OpenTriggers ?? []).Select(
        open => open with { Id = 0, IsRecord = false, InjectionId = open.InjectionId - edge.Total.Injections });

    private static IEnumerable<LiveSpan> OpenSpansIn(Checkpoint edge) => edge.Network?.Coincidence.OpenSpans ?? [];
}
