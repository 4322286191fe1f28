namespace PehStream.Pipeline.Frames;

/// <summary>
/// Holds back a paced run that is making up lost time. At full speed it would delete its frames before anyone could read them.
/// </summary>
/// <param name="periodSeconds">The wall time from one frame to the next, in a run that is on time.</param>
/// <param name="keptFrames">How many stay in the folder.</param>
/// <param name="time">The clock.</param>
internal sealed class CatchUpBrake(double periodSeconds, int keptFrames, TimeProvider time)
{
    /// <summary>A follower reads faster than this many times the pace, and an hour is made up in minutes.</summary>
    public const int FastestPaces = 20;

    private readonly long _started = time.GetTimestamp();

    /// <summary>These come at once, so a short pause is made up without delay.</summary>
    private readonly int _burstFrames = Math.Max(1, keptFrames / 2);

    /// <summary>How many more frames may come at once, as of the last call. It is negative while one is held back.</summary>
    private double _allowance = double.PositiveInfinity;

    private double _countedAtSeconds;

    /// <summary>The wall time from one frame to the next, while they are held back.</summary>
    public double StepSeconds => periodSeconds / FastestPaces;

    /// <summary>Waits until the next frame may come. In a run that is on time, it never has to.</summary>
    public Task WaitAsync(CancellationToken stop)
    {
        double nowSeconds = time.GetElapsedTime(_started).TotalSeconds;
        double gainedFrames = (nowSeconds - _countedAtSeconds) / StepSeconds;
        _allowance = Math.Min(_burstFrames, _allowance + gainedFrames) - 1;
        _countedAtSeconds = nowSeconds;
        return _allowance >= 0 ? Task.CompletedTask : Task.Delay(TimeSpan.FromSeconds(-_allowance * StepSeconds), time, stop);
    }
}
