using MathNet.Numerics;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>The correlation of a window with a shape of unit norm, which in white noise is a standard score.</summary>
internal sealed class WeightedFilter : ScreenedFilter
{
    private readonly double[] _weights;
    private readonly float[] _screenWeights;

    /// <summary>The shape is a function of the time in seconds from the window's middle sample.</summary>
    private WeightedFilter(int windowSamples, Func<double, double> shape, VectorWidth width)
        : base(windowSamples, width)
    {
        double[] weights =
        [
            .. Enumerable.Range(-(windowSamples / 2), windowSamples).Select(i => shape(SampleClock.ToSeconds(i))),
        ];
        double norm = Math.Sqrt(weights.Sum(weight => weight * weight));

        // Products with the far wings of a pulse would be subnormal, which is slow, and add nothing.
        _weights = Array.ConvertAll(weights, weight => Math.Abs(weight) < 1e-12 * norm ? 0 : weight / norm);
        _screenWeights = Array.ConvertAll(_weights, weight => (float)weight);
        FirstScreen = ByteScreen.For(_weights);
    }

    /// <summary>The optimal filter for a Gaussian pulse in white noise.</summary>
    public static WeightedFilter Wiener(int windowSamples, double halfWidthMs, VectorWidth width) =>
        new(windowSamples, seconds => Math.Exp(-0.5 * Math.Pow(seconds * 1000 / halfWidthMs, 2)), width);

    /// <summary>An ideal band-pass filter, cut to the window with a Hann taper.</summary>
    public static WeightedFilter Bandpass(int windowSamples, double lowHz, double highHz, VectorWidth width)
    {
        double Taper(double seconds) => Math.Pow(Math.Cos(Math.PI * seconds / SampleClock.ToSeconds(windowSamples + 1)), 2);
        static double LowPass(double cutOffHz, double seconds) => cutOffHz * Trig.Sinc(2 * cutOffHz * seconds);
        return new(windowSamples, seconds => Taper(seconds) * (LowPass(highHz, seconds) - LowPass(lowHz, seconds)), width);
    }

    public override double Score(ReadOnlySpan<float> window)
    {
        double sum = 0;
        for (int i = 0; i < _weights.Length; i++)
        {
            sum += _weights[i] * window[i];
        }

        return sum;
    }

    public override double SumAt(double snr) => snr;

    public override double SnrAt(double sum) => sum;

    protected override (float Lowest, float Highest) Sum<T>(ReadOnlySpan<float> samples, Span<float> sums) =>
        WindowSums.Weighted<T>(samples, _screenWeights, sums);
}
