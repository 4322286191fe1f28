using System.Numerics.Tensors;
using MathNet.Numerics;
using PehStream.Core.Search.Window;

namespace PehStream.Inference.Response;

/// <summary>How a filter's score is distributed in noise, and what noise looks like given its score.</summary>
internal abstract class NoiseScores
{
    public static NoiseScores Of(ScreenedFilter filter) => filter is NormFilter ? new ChiSquared(filter) : new Gaussian(filter);

    public abstract double LogDensity(double snr);

    /// <summary>Turns a window of plain noise into one with this score.</summary>
    public abstract void Impose(Span<float> window, double snr);

    private sealed class Gaussian(ScreenedFilter filter) : NoiseScores
    {
        private readonly float[] _weights =
        [
            .. Enumerable.Range(0, filter.WindowSamples).Select(i => (float)filter.Score(Impulse(filter, i))),
        ];

        public override double LogDensity(double snr) => (-0.5 * snr * snr) - Constants.LogSqrt2Pi;

        public override void Impose(Span<float> window, double snr)
        {
            float shortfall = (float)snr - TensorPrimitives.Dot(_weights, window);
            TensorPrimitives.MultiplyAdd(_weights, shortfall, window, window);
        }

        private static float[] Impulse(ScreenedFilter filter, int index)
        {
            float[] window = new float[filter.WindowSamples];
            window[index] = 1;
            return window;
        }
    }

    private sealed class ChiSquared(ScreenedFilter filter) : NoiseScores
    {
        private const double SnrStep = 1e-4;

        private readonly double _halfFreedom = filter.WindowSamples / 2.0;
        private readonly double _logGamma = SpecialFunctions.GammaLn(filter.WindowSamples / 2.0);

        public override double LogDensity(double snr)
        {
            // Half the sum of squares has a Gamma distribution, and its slope turns that into a density of the score.
            double halfSum = filter.SumAt(snr) / 2;
            double halfSumPerSnr = (filter.SumAt(snr + SnrStep) - filter.SumAt(snr - SnrStep)) / (4 * SnrStep);
            double logGammaDensity = ((_halfFreedom - 1) * Math.Log(halfSum)) - halfSum - _logGamma;
            return logGammaDensity + Math.Log(halfSumPerSnr);
        }

        public override void Impose(Span<float> window, double snr)
        {
            float scale = (float)Math.Sqrt(filter.SumAt(snr) / TensorPrimitives.SumOfSquares<float>(window));
            TensorPrimitives.Multiply(window, scale, window);
        }
    }
}
