using PehStream.Core.Search.Window;

// A public type keeps the namespace in which it was released.
namespace PehStream.Core.Signal.Filters;

/// <summary>Scores a sliding window of the stream. Derive from it to search with a filter of your own.</summary>
public abstract class WindowFilter
{
    /// <summary>Sets the length of the window.</summary>
    /// <param name="windowSamples">From 1 to <see cref="SampleClock.SliceSamples"/>.</param>
    protected WindowFilter(int windowSamples)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(windowSamples, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(windowSamples, SampleClock.SliceSamples);
        WindowSamples = windowSamples;
    }

    /// <summary>The length of the window.</summary>
    public int WindowSamples { get; }

    /// <summary>
    /// The SNR of one window, which should have mean 0 and variance 1 in noise. Called from several threads at once.
    /// </summary>
    /// <param name="window"><see cref="WindowSamples"/> finite samples, in sigma.</param>
    public abstract double Score(ReadOnlySpan<float> window);

    /// <summary>The first of the loudest windows among at most one slice's worth, if it is above the threshold.</summary>
    internal virtual LoudestWindow? FindLoudest(ReadOnlySpan<float> samples, double thresholdSnr)
    {
        LoudestWindow? loudest = null;
        for (int start = 0; start + WindowSamples <= samples.Length; start++)
        {
            KeepIfLouder(samples, start, thresholdSnr, ref loudest);
        }

        return loudest;
    }

    private protected void KeepIfLouder(ReadOnlySpan<float> samples, int start, double thresholdSnr, ref LoudestWindow? loudest)
    {
        double snr = Score(samples.Slice(start, WindowSamples));
        if (snr > (loudest?.Snr ?? thresholdSnr))
        {
            loudest = new LoudestWindow(start, snr);
        }
    }
}
