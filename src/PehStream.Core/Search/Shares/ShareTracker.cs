using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Shares;

/// <summary>
/// Tracks one share of a search, as a run that is resumed at the share's start. No log holds the checkpoint for that, so a
/// second tracker works it out from the stretch before.
/// </summary>
internal sealed class ShareTracker(Settings settings, TimeShare share, Func<IStreamTracker> newTracker) : IStreamTracker
{
    private readonly IStreamTracker _tracker = newTracker();
    private readonly List<Injection> _warmUpInjections = [];

    /// <summary>Null once the share has its first checkpoint.</summary>
    private IStreamTracker? _warmUp = share.Range.Start > 0 ? newTracker() : null;
    private Findings? _opening;

    public long RehearsalSamples => Math.Max(_tracker.RehearsalSamples, _warmUp is null ? 0 : WarmUpSamples);

    private long WarmUpSamples => TimeShare.WarmUpSamples(settings.Search);

    public void Replay(Findings logged)
    {
        _warmUp = null;
        _tracker.Replay(logged);
    }

    public void Rehearse(Batch batch)
    {
        if (_warmUp is not null)
        {
            Findings found = _warmUp.Track(batch);
            _warmUpInjections.AddRange(found.Injections);
            Findings opening = OpeningAt(found.Checkpoint);
            _tracker.Replay(opening);
            if (batch.Range.End == share.Range.Start)
            {
                _opening = AtEdge(opening, batch) with { Injections = _warmUpInjections };
                _warmUp = null;
            }
        }

        _tracker.Rehearse(batch);
    }

    public Findings? TakeOpening()
    {
        Findings? opening = _opening;
        _opening = null;
        return opening;
    }

    public Findings Track(Batch batch)
    {
        Findings found = _tracker.Track(batch);
        return batch.Range.End == share.StopSample ? AtEdge(found, batch) : found;
    }

    private static Findings AtEdge(Findings found, Batch batch) =>
        found with { Checkpoint = found.Checkpoint with { EdgeDigest = ShareEdge.DigestOf(batch) } };

    private Findings OpeningAt(Checkpoint reached) => new(ShareEdge.OpeningAt(reached, settings), [], [], [])
    {
        Network = settings.IsNetwork ? new NetworkFindings([], [], new Background(), []) : null,
    };
}
