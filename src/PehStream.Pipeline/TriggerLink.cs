using System.Threading.Tasks.Dataflow;
using PehStream.Core.Records;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline;

/// <summary>Feeds a library user's block from the log.</summary>
internal static class TriggerLink
{
    public static async Task FeedAsync(
        CommittedLog log, ITargetBlock<Trigger> target, long afterId, Task run, CancellationToken abort)
    {
        // Watched on its own, since the next trigger, which would reveal a fault, may be hours away.
        Task sending = SendAsync(log, target, afterId, run, abort);
        await await Task.WhenAny(sending, target.Completion);
        await sending;
        await target.Completion;
    }

    private static async Task SendAsync(
        CommittedLog log, ITargetBlock<Trigger> target, long afterId, Task run, CancellationToken abort)
    {
        try
        {
            await foreach (LogEntry entry in log.FollowAsync(afterId + 1, abort))
            {
                foreach (Trigger trigger in (entry as LogEntry.Found)?.Findings.Triggers ?? [])
                {
                    if (trigger.Id > afterId && !await target.SendAsync(trigger, abort))
                    {
                        return;
                    }
                }
            }

            await run;
            target.Complete();
        }
        catch (Exception error)
        {
            // It reaches the caller through the block's own completion.
            target.Fault(run.Exception?.InnerException ?? error);
        }
    }
}
