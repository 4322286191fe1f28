using System.Threading.Tasks.Dataflow;
using PehStream.Core.Records;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Graph;

namespace PehStream.Pipeline;

/// <summary>Feeds a library user's block from the log.</summary>
internal sealed class TriggerLink(ITargetBlock<Trigger> target, long afterId)
{
    /// <summary>After a stop, how long a full buffer may take nothing before it is left.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>A block with an output completes only once that is collected, which may be after the run.</summary>
    private readonly bool _hasOutput = target.GetType().GetInterface(typeof(ISourceBlock<>).Name) is not null;

    /// <summary>The last trigger that the block has taken.</summary>
    public long DeliveredId { get; private set; } = afterId;

    /// <summary>Whether a stop left the block before it had taken every trigger.</summary>
    public bool WasLeftBehind { get; private set; }

    public async Task FeedAsync(CommittedLog log, Task run, CancellationToken stop, CancellationToken abort)
    {
        // Watched on its own, since the next trigger, which would reveal a fault, may be hours away.
        Task sending = SendAllAsync(log, run, stop, abort);
        await Task.WhenAny(sending, target.Completion);
        await ThrowIfFailedAsync();

        await sending;
        await (_hasOutput ? WaitWhileItWorksAsync() : Task.WhenAny(target.Completion));
        await ThrowIfFailedAsync();
    }

    private async Task ThrowIfFailedAsync()
    {
        try
        {
            await (target.Completion.IsCompleted ? target.Completion : Task.CompletedTask);
        }
        catch (OperationCanceledException cancellation) when (target.Completion.IsCanceled)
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
        using CancellationTokenRegistration countdown = stop.Register(() => giveUp.CancelAfter(Patience));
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

    /// <summary>Waits until the block completes, or only holds output. Output may be just passing, so it looks twice.</summary>
    private async Task WaitWhileItWorksAsync()
    {
        int looks = 0;
        while (!target.Completion.IsCompleted && looks < 2)
        {
            await Task.WhenAny(target.Completion, Task.Delay(PollInterval));
            looks = IsOnlyHoldingOutput() ? looks + 1 : 0;
        }
    }

    /// <summary>
    /// Only the transforming blocks work on a message after taking it. They count their queues, but by no interface.
    /// </summary>
    private bool IsOnlyHoldingOutput()
    {
        int? Count(string property) => target.GetType().GetProperty(property)?.GetValue(target) as int?;

        return Count(nameof(TransformBlock<,>.InputCount)) is not { } waiting
            || (waiting == 0 && Count(nameof(TransformBlock<,>.OutputCount)) is not 0);
    }
}
