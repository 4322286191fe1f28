using System.Threading.Tasks.Dataflow;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Planning;
using PehStream.Pipeline.Sources.Strain;

namespace PehStream.Pipeline.Frames;

/// <summary>
/// The branch of the graph that writes frames. It reads the strain for itself, so that a frame need not wait for a search, which
/// works in longer steps. The log never passes a frame that is not in place, so a resume leaves no hole.
/// </summary>
internal sealed class FrameOutput
{
    /// <summary>
    /// The frames run no further ahead of the log than this. It is longer than any batch, or each would wait for the other.
    /// </summary>
    private const int MostLeadSeconds = 1024;

    /// <summary>Drafts that may wait for the disk, so that a slow flush does not leave the workers idle.</summary>
    private const int QueuedAtFullSpeed = 8;

    private readonly FrameGrid _grid;
    private readonly DetectorFrames[] _detectors;
    private readonly TimeProvider _time;

    /// <summary>Null unless the run is paced and deletes frames.</summary>
    private readonly CatchUpBrake? _brake;

    /// <summary>Every frame that ends by this sample is in place.</summary>
    private readonly Progression _published = new();

    private readonly Progression _logged = new();
    private FrameSpan? _first;
    private long _publishedFrames;
    private bool _isStopped;

    /// <summary>Checks the folder, and writes nothing yet.</summary>
    public FrameOutput(RunPlan plan, RunStrain strain, TimeProvider time, Action<string> notify)
    {
        Settings settings = plan.Settings;
        FrameSettings frames = settings.Frames!;
        bool hasEnd = double.IsFinite(strain.Seconds);
        int keptOrAll = frames.Kept ?? (hasEnd ? int.MaxValue : FrameSettings.KeptWithoutEnd);
        int? kept = keptOrAll == int.MaxValue ? null : keptOrAll;
        long startGps = (long)settings.StartGps;

        DetectorFrames PartsOf(string ifo, int detector) => new(
            new FrameMaker(ifo, strain.Open(detector), frames, startGps),
            new FrameFiles(ifo, frames, startGps, plan.Description.Id) { MostKept = kept });

        _grid = new FrameGrid(frames.Seconds, hasEnd ? (long)Math.Ceiling(strain.Seconds) : long.MaxValue);
        _detectors = [.. settings.Ifos.Select(PartsOf)];
        _time = time;
        if (kept is not null && double.IsFinite(settings.Speed))
        {
            _brake = new CatchUpBrake(frames.Seconds / settings.Speed, kept.Value, time);
            MostSlices = (int)Math.Clamp(CatchUpBrake.FastestPaces * settings.Speed, 1, int.MaxValue);
        }

        if (!plan.IsResumed)
        {
            FrameFolder.Check(frames, _grid, _detectors, notify);
        }
    }

    /// <summary>A batch waits for its frames. While those are held back, a longer one would look like a stall.</summary>
    public int MostSlices { get; } = int.MaxValue;

    /// <summary>How long a frame that is due may be held back.</summary>
    public double LongestHoldSeconds => _brake?.StepSeconds ?? 0;

    /// <summary>How many frames of each detector this process has put in place.</summary>
    public long PublishedFrames => Interlocked.Read(ref _publishedFrames);

    /// <summary>Waits until every frame that ends by a sample is in place.</summary>
    public ValueTask ReachAsync(long sample, CancellationToken cancellation) => _published.ReachAsync(sample, cancellation);

    public void OnLogged(Checkpoint checkpoint) => _logged.MoveTo(checkpoint.Total.Sample);

    /// <summary>Lets the last frames out, which may end after the search does.</summary>
    public void OnSearchCompleted() => _logged.MoveTo(long.MaxValue);

    /// <summary>Goes on after the run's newest frame, or from the log if a consumer has taken them all away.</summary>
    /// <param name="checkpoint">The end of the log.</param>
    /// <param name="earlierEndSample">Where the run ended before it was extended, perhaps with a short frame.</param>
    public void Resume(Checkpoint checkpoint, long earlierEndSample)
    {
        long earlierEndSecond = (long)Math.Ceiling(SampleClock.ToSeconds(earlierEndSample));
        long secondAfterLog = Math.Max(earlierEndSecond, _grid.StartOfFrameAt(checkpoint.Total.Sample / SampleClock.RateHz));
        List<FrameSpan>[] present = Array.ConvertAll(_detectors, each => each.Files.List().FindAll(_grid.Fits));
        long NextSecondOf(DetectorFrames detector, List<FrameSpan> frames) =>
            frames.FindLastIndex(detector.Wrote) is >= 0 and int newest ? frames[newest].EndSecond : secondAfterLog;

        long nextSecond = _detectors.Zip(present, NextSecondOf).Min();
        foreach ((DetectorFrames detector, List<FrameSpan> frames) in _detectors.Zip(present))
        {
            IEnumerable<FrameSpan> earlier = frames.Where(frame => frame.EndSecond <= nextSecond && detector.Wrote(frame));
            FrameFolder.Guard(() => detector.Files.Open(earlier));
        }

        _first = _grid.From(nextSecond);
        OnLogged(checkpoint);
        ExpectNext(_first);
    }

    /// <summary>Links its blocks, and writes until the run's end or a stop. It says whether every frame is in place.</summary>
    public async Task<bool> RunAsync(Stages stages, Pacer pacer, CancellationToken stop, CancellationToken abort)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, abort);
        IPropagatorBlock<FrameSpan, FrameSpan> draft =
            stages.InTurn("frames", _detectors.Select(each => (Action<FrameSpan>)each.Draft));
        ITargetBlock<FrameSpan> publish = stages.Waiting<FrameSpan>(
            "publish",
            capacity: pacer.IsPaced ? 1 : QueuedAtFullSpeed,
            (frame, meter) => PublishAsync(frame, meter, pacer, either.Token));
        draft.Then(publish);

        try
        {
            bool isAllSent = await SendAsync(draft, either.Token);
            await publish.Completion;
            return isAllSent && !_isStopped;
        }
        finally
        {
            await draft.Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Array.ForEach(_detectors, each => each.Files.DeleteDrafts());
        }
    }

    private async Task<bool> SendAsync(ITargetBlock<FrameSpan> draft, CancellationToken stop)
    {
        try
        {
            for (FrameSpan? next = _first; next is { } frame; next = _grid.From(frame.EndSecond))
            {
                await _logged.ReachAsync((frame.StartSecond - MostLeadSeconds) * SampleClock.RateHz, stop);
                if (!await draft.SendAsync(frame, stop))
                {
                    return false;
                }
            }

            return true;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            draft.Complete();
        }
    }

    /// <summary>All the slow work is done before the frame is due, which leaves only the renaming.</summary>
    private async Task PublishAsync(FrameSpan frame, StageMeter meter, Pacer pacer, CancellationToken stop)
    {
        void ForEachFolder(Action<FrameFiles> work)
        {
            using StageMeter.Work timed = meter.Begin();
            FrameFolder.Guard(() => Array.ForEach(_detectors, each => work(each.Files)));
        }

        ForEachFolder(files => files.FlushDraft(frame));
        Task due = WaitUntilDueAsync(frame, pacer, stop);
        await due.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _isStopped |= !due.IsCompletedSuccessfully;
        if (_isStopped)
        {
            return;
        }

        ForEachFolder(files => files.Publish(frame, _time.GetUtcNow().UtcDateTime));
        Interlocked.Increment(ref _publishedFrames);
        ExpectNext(_grid.From(frame.EndSecond));
    }

    private async Task WaitUntilDueAsync(FrameSpan frame, Pacer pacer, CancellationToken stop)
    {
        await pacer.WaitForSampleAsync(frame.EndSecond * SampleClock.RateHz, stop);
        if (_brake is not null)
        {
            await _brake.WaitAsync(stop);
        }
    }

    private void ExpectNext(FrameSpan? frame) => _published.MoveTo((frame?.EndSecond * SampleClock.RateHz) - 1 ?? long.MaxValue);
}
