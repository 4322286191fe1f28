using System.Runtime.ExceptionServices;

namespace PehStream.Pipeline.Graph;

/// <summary>
/// Dataflow carries a fault only downstream, which leaves full upstream blocks waiting for ever. This carries it everywhere.
/// </summary>
internal static class Faults
{
    /// <summary>Waits for all tasks, cancelling the rest as soon as one fails, and throws the failure that began it.</summary>
    /// <param name="tasks">The parts of a run.</param>
    /// <param name="cancelOnFault">The run's own cancellation.</param>
    /// <param name="stop">The user's request to stop, if a task may also be cancelled by that.</param>
    public static async Task WhenAllAsync(
        IReadOnlyList<Task> tasks, CancellationTokenSource cancelOnFault, CancellationToken stop = default)
    {
        Exception? cause = null;
        await foreach (Task task in Task.WhenEach(tasks))
        {
            if (await ErrorOfAsync(task) is not { } error)
            {
                continue;
            }

            if (error is not OperationCanceledException)
            {
                cause ??= error;
            }
            else if (!cancelOnFault.IsCancellationRequested && !stop.IsCancellationRequested)
            {
                cause ??= UnaskedCancellation("A part of the run", error);
            }

            await cancelOnFault.CancelAsync();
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

    /// <summary>
    /// A cancellation that did not come from the run's own token, such as a timeout, as the failure that it is.
    /// </summary>
    public static InvalidOperationException UnaskedCancellation(string culprit, Exception cancellation) =>
        new($"{culprit} was cancelled, although the run was not: {cancellation.Message}", cancellation);

    private static async Task<Exception?> ErrorOfAsync(Task task)
    {
        if (task.Exception?.Flatten().InnerExceptions is { } errors)
        {
            return errors.FirstOrDefault(error => error is not OperationCanceledException) ?? errors[0];
        }

        try
        {
            await task;
            return null;
        }
        catch (OperationCanceledException cancellation)
        {
            return cancellation;
        }
    }
}
