using PehStream.Core;

namespace PehStream.Tests.Support;

/// <summary>Assertions whose tolerances come from statistics, and assertions on errors.</summary>
internal static class Expect
{
    /// <summary>A sound check fails at this many deviations for one seed in 16,000.</summary>
    public const double Deviations = 4;

    public static void Near(double expected, double actual, double deviation) =>
        Assert.InRange(actual, expected - (Deviations * deviation), expected + (Deviations * deviation));

    public static void Poisson(double expected, double count) => Near(expected, count, Math.Sqrt(expected));

    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.InRange(actual / expected, 1 - tolerance, 1 + tolerance);

    public static void Refusal(string cause, Func<object?> action) =>
        Assert.Contains(cause, Assert.Throws<InputException>(action).Message);

    public static async Task RefusalAsync(string cause, Func<Task> action) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<InputException>(action)).Message);

    /// <summary>The tool failed with a message that names the cause, and with no stack trace.</summary>
    public static void Failure(int exitCode, string cause, Outcome outcome)
    {
        Assert.Contains(cause, outcome.Errors);
        Assert.DoesNotContain("   at ", outcome.Errors);
        Assert.Equal(exitCode, outcome.ExitCode);
    }

    public static void EveryIdOnce(long count, IEnumerable<long> ids)
    {
        Assert.True(count > 0);
        Assert.Equal(Enumerable.Range(1, (int)count).Select(id => (long)id), ids);
    }
}
