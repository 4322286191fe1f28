using PehStream.Core.Batches;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>Makes the events of a network from what its detectors found, batch by batch and in order.</summary>
internal interface IEventSearch
{
    /// <summary>A time can be decided once all triggers are known up to this long after it.</summary>
    int OutlookSamples { get; }

    /// <summary>
    /// How much of the stream it must see again after a resume, since the log does not hold all that it remembers.
    /// </summary>
    long RehearsalSamples { get; }

    CoincidenceState State { get; }

    Background Background { get; }

    /// <summary>Takes up one frame of a resumed run's log.</summary>
    void Replay(NetworkFindings logged, CoincidenceState state);

    /// <summary>Takes a batch whose findings the log already has.</summary>
    void Rehearse(Batch batch);

    /// <summary>Takes a batch, and decides what it can before a sample.</summary>
    NetworkFindings Decide(SearchedBatch searched, long untilSample);
}

/// <summary>A batch of a network, with what each detector's tracker made of it.</summary>
/// <param name="Batch">The batch.</param>
/// <param name="Triggers">The triggers that it decided, in any order.</param>
/// <param name="NewLiveTime">Its live time, without what an earlier part of the run has listed.</param>
/// <param name="EarlierInjections">How many injections come before it.</param>
internal sealed record SearchedBatch(Batch Batch, Trigger[] Triggers, List<LiveSpan> NewLiveTime, long EarlierInjections);
