using System.Runtime.ExceptionServices;

namespace PehStream.Pipeline.Graph;

/// <summary>
/// Dataflow carries a fault only downstream, which leaves full upstream blocks waiting for ever. This carries it everywhere.
/// </summary>
internal static class Faults
{
    /// <summary>Waits for all tasks, cancelling the rest as soon as one fails, and throws the failure that began it.</summary>
    public static async Task WhenAllAsync(IReadOnlyList<Task> tasks, CancellationTokenSource cancelOnFault)
    {
        Exception? cause = null;
        await foreach (Task task in Task.WhenEach(tasks))
        {
            if (!task.IsCompletedSuccessfully)
            {
                cause ??= task
                    .Exception?.Flatten()
                    .InnerExceptions.FirstOrDefault(error => error is not OperationCanceledException);
                await cancelOnFault.CancelAsync();
            }
        }

        if (cause is not null)
        {
            ExceptionDispatchInfo.Throw(cause);
        }

        if (!tasks.All(task => task.IsCompletedSuccessfully))
        {
            throw new OperationCanceledException(cancelOnFault.Token);
        }
    }
}
