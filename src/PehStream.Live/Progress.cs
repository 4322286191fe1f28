using System.Diagnostics;

namespace PehStream.Live;

/// <summary>Waits for a consumer without a fixed deadline, which a long backlog would miss.</summary>
internal static class Progress
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    /// <summary>Waits until the work is done, or until its counter has stood still for a while.</summary>
    public static async Task WaitWhileMadeAsync(Func<bool> isDone, Func<long> counter, TimeSpan patience)
    {
        var sinceProgress = Stopwatch.StartNew();
        long lastCount = counter();
        while (!isDone() && sinceProgress.Elapsed < patience)
        {
            long count = counter();
            if (count != lastCount)
            {
                lastCount = count;
                sinceProgress.Restart();
            }

            await Task.Delay(PollInterval);
        }
    }
}
