namespace PehStream.Pipeline;

/// <summary>Waits for a task without taking on its outcome.</summary>
internal static class Waiting
{
    /// <summary>
    /// Whether a task ends, in any way, within a time and before a cancellation. Whoever awaits the task itself still gets its
    /// failure.
    /// </summary>
    public static async Task<bool> EndsWithinAsync(this Task task, TimeSpan time, CancellationToken cancellation = default)
    {
        await task.WaitAsync(time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }
}
