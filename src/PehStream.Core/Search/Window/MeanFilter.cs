using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>The paper's filter: the sum of a window over the root of its length.</summary>
internal sealed class MeanFilter : ScreenedFilter
{
    private readonly double _rootLength;

    public MeanFilter(int windowSamples, VectorWidth width)
        : base(windowSamples, width)
    {
        _rootLength = Math.Sqrt(windowSamples);
        FirstScreen = windowSamples == BlockScreen.WindowSamples ? new BlockScreen(width) : null;
    }

    public override double Score(ReadOnlySpan<float> window)
    {
        double sum = 0;
        foreach (float sample in window)
        {
            sum += sample;
        }

        return SnrAt(sum);
    }

    public override double SumAt(double snr) => snr * _rootLength;

    public override double SnrAt(double sum) => sum / _rootLength;

    protected override (float Lowest, float Highest) Sum<T>(ReadOnlySpan<float> samples, Span<float> sums) =>
        WindowSums.Sliding(samples, WindowSamples, sums);

    protected override (float Lowest, float Highest)? QuickRange<T>(ReadOnlySpan<float> samples) =>
        WindowSums.SlidingRange<T>(samples, WindowSamples);
}
