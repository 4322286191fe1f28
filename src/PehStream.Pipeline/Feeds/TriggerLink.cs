using System.Threading.Tasks.Dataflow;
using PehStream.Core.Records;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Journal;

namespace PehStream.Pipeline.Feeds;

/// <summary>Feeds a library user's block from the log.</summary>
internal sealed class TriggerLink(ITargetBlock<Trigger> target, long afterId)
{
    private readonly long _afterId = Math.Max(0, afterId);
    private readonly bool _hasOutput = LinkedBlockOutput.IsPresent(target);

    /// <summary>The last trigger that the block has taken.</summary>
    public long DeliveredId { get; private set; } = Math.Max(0, afterId);

    /// <summary>Whether a stop left the block before it had taken every trigger.</summary>
    public bool WasLeftBehind { get; private set; }

    public async Task FeedAsync(CommittedLog log, Task run, CancellationToken stop, CancellationToken abort)
    {
        // Watched on its own, since the next trigger, which would reveal a fault, may be hours away.
        Task sending = SendAllAsync(log, run, stop, abort);
        await Task.WhenAny(sending, target.Completion);
        await ThrowIfFailedAsync(stop);

        await sending;
        await LinkedBlockOutput.WaitForWorkAsync(target, DeliveredId - _afterId);
        await ThrowIfFailedAsync(stop);
    }

    private async Task ThrowIfFailedAsync(CancellationToken stop)
    {
        if (!target.Completion.IsCompleted)
        {
            return;
        }

        try
        {
            await target.Completion;
        }
        catch (OperationCanceledException cancellation) when (target.Completion.IsCanceled && !stop.IsCancellationRequested)
        {
            throw Faults.UnaskedCancellation("A linked block", cancellation);
        }
    }

    private async Task SendAllAsync(CommittedLog log, Task run, CancellationToken stop, CancellationToken abort)
    {
        try
        {
            await foreach (Trigger trigger in TriggersAsync(log, abort))
            {
                if (!await SendAsync(trigger, stop, abort))
                {
                    break;
                }

                DeliveredId = trigger.Id;
            }

            await run;
            target.Complete();
        }
        catch (Exception error)
        {
            target.Fault(run.Exception?.InnerException ?? error);
            throw;
        }
    }

    private IAsyncEnumerable<Trigger> TriggersAsync(CommittedLog log, CancellationToken abort) =>
        log.FollowAsync(DeliveredId + 1, abort)
            .OfType<LogEntry.Found>()
            .SelectMany(found => found.Findings.Triggers)
            .Where(trigger => trigger.Id > DeliveredId);

    /// <summary>False if the block wants no more, or is left.</summary>
    private async Task<bool> SendAsync(Trigger trigger, CancellationToken stop, CancellationToken abort)
    {
        // A block without an output makes room by itself, however slowly.
        if (!_hasOutput)
        {
            return await target.SendAsync(trigger, abort);
        }

        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(abort);
        using CancellationTokenRegistration countdown = stop.Register(() => giveUp.CancelAfter(LinkedBlockOutput.Patience));
        try
        {
            return await target.SendAsync(trigger, giveUp.Token);
        }
        catch (OperationCanceledException) when (!abort.IsCancellationRequested)
        {
            WasLeftBehind = true;
            return false;
        }
    }
}
