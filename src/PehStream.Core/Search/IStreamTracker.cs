using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Events;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Search.Coincidence;
using PehStream.Core.Search.Shares;

namespace PehStream.Core.Search;

/// <summary>The one stage with a memory. It turns searched batches, in order, into what the log stores.</summary>
internal interface IStreamTracker
{
    /// <summary>A network's tracker, or a lone detector's.</summary>
    static IStreamTracker For(Settings settings, TemplateBank? bank = null)
    {
        if (settings.Share is { } share)
        {
            return new ShareTracker(settings, share, () => For(settings with { Share = null }, bank));
        }

        if (!settings.IsNetwork)
        {
            return new LoneTracker(settings);
        }

        // A run that began by ranking triggers must go on so, or its ranks could not be compared.
        bool ranksPeaks = bank is not null && settings.Input.HasTemplateColumns;
        return new NetworkTracker(settings, ranksPeaks ? new BankEventSearch(settings, bank!) : new TriggerEventSearch(settings));
    }

    /// <summary>How much of the stream before its checkpoint a resumed run must search again. It is whole slices.</summary>
    long RehearsalSamples => 0;

    /// <summary>Takes a batch of that stretch.</summary>
    void Rehearse(Batch batch)
    {
        // Most trackers remember nothing that the log does not hold.
    }

    /// <summary>The frame that a share's log opens with, once, when it has rehearsed up to its start.</summary>
    Findings? TakeOpening() => null;

    /// <summary>Takes up what a resumed run has logged, frame by frame, before its first batch.</summary>
    void Replay(Findings logged);

    Findings Track(Batch batch);

    private sealed class LoneTracker(Settings settings) : IStreamTracker
    {
        private Tracker _tracker = new(settings, settings.Detector, new Checkpoint());

        public void Replay(Findings logged) => _tracker = new Tracker(settings, settings.Detector, logged.Checkpoint);

        public Findings Track(Batch batch) => settings.HasStrain
            ? _tracker.Track(batch.Channels[0], new StrainInjections(batch, _tracker.EarlierInjections, settings).For(0))
            : _tracker.Track(batch.Channels[0]);
    }
}
