using System.Diagnostics;
using PehStream.Pipeline;

namespace PehStream.Cli.Output;

/// <summary>
/// Shows a person at a terminal that a step is under way, once it has lasted a second. Logs, pipes and jobs in the background
/// get nothing, as the step's own result follows. It is not for steps without an end.
/// </summary>
internal static class Spinner
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>Does a step whose length is not known, and shows how long it has taken.</summary>
    public static Task WhileAsync(string doing, Func<Task> step, CancellationToken stop) => WhileAsync(
        doing,
        async () =>
        {
            await step();
            return true;
        },
        stop);

    /// <summary>Does a step that has a result, and shows how long it has taken.</summary>
    public static Task<T> WhileAsync<T>(string doing, Func<Task<T>> step, CancellationToken stop) =>
        WhileAsync(() => (null, doing), step, stop);

    /// <summary>Does a step that can say how far it has come. The fraction is null if it has no end to measure against.</summary>
    public static async Task<T> WhileAsync<T>(
        Func<(double? Fraction, string Text)> read, Func<Task<T>> step, CancellationToken stop)
    {
        if (!Terminal.HasScreen)
        {
            return await step();
        }

        long started = Stopwatch.GetTimestamp();
        (double?, string) ReadWithTime()
        {
            (double? fraction, string text) = read();
            return (fraction, $"{text} ({Stopwatch.GetElapsedTime(started).TotalSeconds:F0} s)");
        }

        // A stop clears the line and brings the cursor back at once, even if the step is slow to end.
        Task<T> work = Task.Run(step, CancellationToken.None);
        Task ended = work.EndsWithinAsync(Timeout.InfiniteTimeSpan, stop);
        if (!await ended.EndsWithinAsync(Patience, CancellationToken.None) && Terminal.HasScreen)
        {
            await ProgressBar.ShowAsync(ended, ReadWithTime);
        }

        return await work;
    }
}
