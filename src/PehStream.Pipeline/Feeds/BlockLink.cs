using System.Threading.Tasks.Dataflow;
using PehStream.Core.Results;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Journal;

namespace PehStream.Pipeline.Feeds;

/// <summary>Feeds a library user's block from the log.</summary>
internal interface IBlockLink
{
    /// <summary>What to tell the user if a stop left the block before it had taken every row, and otherwise null.</summary>
    string? Shortfall { get; }

    Task FeedAsync(CommittedLog log, Task run, CancellationToken stop, CancellationToken abort);
}

/// <summary>A link for the rows of one table.</summary>
internal sealed class BlockLink<TRow>(
    ITargetBlock<TRow> target, long afterId, IdKind kind, Func<Findings, IEnumerable<TRow>> rowsOf, Func<TRow, long> idOf)
    : IBlockLink
{
    private readonly long _afterId = Math.Max(0, afterId);
    private readonly bool _hasOutput = LinkedBlockOutput.IsPresent(target);

    /// <summary>The last row that the block has taken.</summary>
    private long _deliveredId = Math.Max(0, afterId);

    public string? Shortfall { get; private set; }

    public async Task FeedAsync(CommittedLog log, Task run, CancellationToken stop, CancellationToken abort)
    {
        // Watched on its own, since the next row, which would reveal a fault, may be hours away.
        Task sending = SendAllAsync(log, run, stop, abort);
        await Task.WhenAny(sending, target.Completion);
        await ThrowIfFailedAsync(stop);

        await sending;
        await LinkedBlockOutput.WaitForWorkAsync(target, _deliveredId - _afterId);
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
            await foreach (TRow row in RowsAsync(log, abort))
            {
                if (!await SendAsync(row, stop, abort))
                {
                    break;
                }

                _deliveredId = idOf(row);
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

    private IAsyncEnumerable<TRow> RowsAsync(CommittedLog log, CancellationToken abort) =>
        log.FollowAsync(_deliveredId + 1, kind, abort)
            .OfType<LogEntry.Found>()
            .SelectMany(found => rowsOf(found.Findings))
            .Where(row => idOf(row) > _deliveredId);

    /// <summary>False if the block wants no more, or is left.</summary>
    private async Task<bool> SendAsync(TRow row, CancellationToken stop, CancellationToken abort)
    {
        // A block without an output makes room by itself, however slowly.
        if (!_hasOutput)
        {
            return await target.SendAsync(row, abort);
        }

        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(abort);
        using CancellationTokenRegistration countdown = stop.Register(() => giveUp.CancelAfter(LinkedBlockOutput.Patience));
        try
        {
            return await target.SendAsync(row, giveUp.Token);
        }
        catch (OperationCanceledException) when (!abort.IsCancellationRequested)
        {
            Shortfall = $"A linked block was full at the stop, and lacks the {Names.Of(kind)}s after id {_deliveredId}. "
                + "The log holds them.";
            return false;
        }
    }
}
