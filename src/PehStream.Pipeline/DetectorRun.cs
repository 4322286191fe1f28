using System.Threading.Tasks.Dataflow;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Feeds;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Journal;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Planning;
using PehStream.Pipeline.Sources.Following;

namespace PehStream.Pipeline;

/// <summary>One run of the detector chain, from its source to its log.</summary>
public sealed class DetectorRun : IDisposable
{
    private readonly RunOptions _options;
    private readonly RunParts _parts;
    private readonly CancellationTokenSource _abort = new();
    private readonly List<IBlockLink> _links = [];
    private bool _hasStarted;

    /// <summary>Checks the options and opens the input. Nothing is written until <see cref="RunAsync"/>.</summary>
    /// <param name="options">What to run.</param>
    /// <exception cref="InputException">A setting or a file cannot be used.</exception>
    public DetectorRun(RunOptions options)
        : this(options, CancellationToken.None)
    {
    }

    private DetectorRun(RunOptions options, CancellationToken stop)
    {
        ArgumentNullException.ThrowIfNull(options);
        _options = options;
        Plan = RunPlan.For(options, stop);
        State = new RunState(Plan.Description, options.Time, Notify);
        Log = new CommittedLog(Plan.Folder.LogPath, Plan.Description.Codec);
        _parts = RunParts.Open(Plan, options, Notify);
        State.Input = _parts.FollowedInput;
        State.LongestHoldSeconds = _parts.Frames?.LongestHoldSeconds ?? 0;
    }

    internal RunPlan Plan { get; }

    internal RunState State { get; }

    internal CommittedLog Log { get; }

    /// <summary>Null unless the run writes frames.</summary>
    internal long? PublishedFrames => _parts.Frames?.PublishedFrames;

    /// <summary>As the constructor, except that a new run which follows folders first waits until they hold a frame.</summary>
    /// <param name="options">What to run.</param>
    /// <param name="cancellationToken">Ends the wait, or the placing of a bank.</param>
    /// <exception cref="InputException">A setting or a file cannot be used.</exception>
    public static async Task<DetectorRun> OpenAsync(RunOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        RequestedShare.ThrowIfIndivisible(options);
        if (options.Follow && !new RunFolder(options.Folder).HoldsRun)
        {
            await FirstFrames.WaitAsync(RequestedInput.Over(new InputSettings(), options), options, cancellationToken);
        }

        return new DetectorRun(options, cancellationToken);
    }

    /// <summary>
    /// Sends every trigger to a block, once and in order, as soon as the log holds it, and completes the block at the end.
    /// A slow block does not slow the detector. A block that faults ends the run.
    /// </summary>
    /// <param name="target">The block.</param>
    /// <param name="afterId">The last trigger that the block has already had, when a run is resumed.</param>
    public void LinkTo(ITargetBlock<Trigger> target, long afterId = 0)
    {
        ArgumentNullException.ThrowIfNull(target);
        ThrowIfStarted();
        _links.Add(new BlockLink<Trigger>(target, afterId, IdKind.Trigger, found => found.Triggers, row => row.Id));
    }

    /// <summary>Sends every event of a network to a block, as <see cref="LinkTo"/> does every trigger.</summary>
    /// <param name="target">The block.</param>
    /// <param name="afterId">The last event that the block has already had, when a run is resumed.</param>
    /// <exception cref="InputException">The run has one detector.</exception>
    public void LinkEventsTo(ITargetBlock<NetworkEvent> target, long afterId = 0)
    {
        ArgumentNullException.ThrowIfNull(target);
        ThrowIfStarted();
        NetworkKeys.ThrowIfLone(Plan.Settings);
        _links.Add(new BlockLink<NetworkEvent>(target, afterId, IdKind.Event, found => found.Events, row => row.Id));
    }

    /// <summary>
    /// Runs until the duration is reached or the input ends, and until every linked block has worked on every trigger. It
    /// does not wait for anyone to collect the output of a buffering or transforming block.
    /// </summary>
    /// <param name="stop">Asks for a clean stop: the stream drains, the task succeeds, and the run can be resumed.</param>
    /// <returns>The run's totals.</returns>
    public async Task<RunSummary> RunAsync(CancellationToken stop = default)
    {
        ThrowIfStarted();
        _hasStarted = true;
        Task<RunSummary> detecting = Task.Run(() => DetectAsync(stop), CancellationToken.None);
        IEnumerable<Task> feeds = _links.Select(link => link.FeedAsync(Log, detecting, stop, _abort.Token));
        await Faults.WhenAllAsync([detecting, .. feeds], _abort, stop);

        RunSummary summary = await detecting;
        foreach (string shortfall in _links.Select(link => link.Shortfall).OfType<string>())
        {
            Notify(shortfall);
            summary = new RunSummary(summary.Checkpoint, RunEnding.Stopped, summary.WallTime);
        }

        return summary;
    }

    /// <summary>Closes the input.</summary>
    public void Dispose()
    {
        _parts.Source.Dispose();
        _abort.Dispose();
    }

    private async Task<RunSummary> DetectAsync(CancellationToken stop)
    {
        long started = _options.Time.GetTimestamp();
        try
        {
            using var journal = new RunJournal(Plan, State, Log, _parts.Tracker, Notify);
            RunEnding ending = await SearchAsync(journal, stop);
            ThrowIfNeverTogether(ending);
            return new RunSummary(State.Checkpoint, ending, _options.Time.GetElapsedTime(started));
        }
        finally
        {
            State.Finish();
            Log.Close();
        }
    }

    private async Task<RunEnding> SearchAsync(RunJournal journal, CancellationToken stop)
    {
        try
        {
            var graph = new DetectorGraph(Plan.Settings, _parts, journal, State, _options);
            RunEnding ending = IsFinishedShare(journal) ? RunEnding.Completed : await graph.RunAsync(stop, _abort.Token);
            journal.End(ending);
            return ending;
        }
        catch (InputException)
        {
            // A pipe cannot be replayed, so a run that has ended may be resumed without it, for its feeds and its report.
            if (journal.Restore() is not { } ending || !_parts.Source.IsEmpty)
            {
                throw;
            }

            Notify("The input is empty, so the run stays as it was.");
            return ending;
        }
    }

    /// <summary>A share cannot be extended, and may have no time at all.</summary>
    private bool IsFinishedShare(RunJournal journal) => Plan.Settings.Share is { } share
        && (share.Range.IsEmpty || journal.EarlierEndSample > 0 || State.Checkpoint.Settled.Sample >= share.StopSample);

    private void ThrowIfNeverTogether(RunEnding ending)
    {
        bool isRecordedNetwork = Plan.Settings is { IsNetwork: true, Input: { Kind: not InputKind.Simulation, Follows: false } };
        bool isWhole = ending == RunEnding.Completed && Plan.Settings.Share is null;
        if (isRecordedNetwork && isWhole && State.Checkpoint.LiveSeconds == 0)
        {
            throw new InputException(
                $"The inputs of {string.Join(", ", Plan.Settings.Ifos)} never overlap: no two have data at the same time, "
                    + $"so there can be no event. Check that they start together. '{Plan.Folder.Path}' holds their triggers.");
        }
    }

    private void Notify(string notice) => _options.OnNotice?.Invoke(notice);

    private void ThrowIfStarted()
    {
        if (_hasStarted)
        {
            throw new InvalidOperationException(
                "The run has already been started. Make a new DetectorRun with Resume to carry it on.");
        }
    }
}
