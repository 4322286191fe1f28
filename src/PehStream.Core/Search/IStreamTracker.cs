using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>The one stage with a memory. It turns searched batches, in order, into what the log stores.</summary>
internal interface IStreamTracker
{
    /// <summary>A network's tracker, or a lone detector's.</summary>
    static IStreamTracker For(Settings settings) => settings.IsNetwork ? new NetworkTracker(settings) : new LoneTracker(settings);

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
