using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PehStream.TestSupport;

/// <summary>Waits on a condition. The deadline only keeps a broken test from hanging; it measures nothing.</summary>
public static class Wait
{
    public static TimeSpan Deadline { get; } = TimeSpan.FromMinutes(3);

    public static Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        UntilAsync(() => Task.FromResult(condition()), what);

    public static async Task UntilAsync(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(20))
        {
            if (waited.Elapsed > Deadline)
            {
                throw new TimeoutException($"Gave up waiting for {what}");
            }
        }
    }
}
