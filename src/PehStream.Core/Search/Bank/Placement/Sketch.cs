using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PehStream.Core.Configuration;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Placement;

/// <summary>A whitened waveform at a few frequencies. That is enough to tell, without a transform, how well two match.</summary>
/// <param name="Binary">Whose it is.</param>
/// <param name="Shape">Its amplitudes, whose squares sum to 1.</param>
/// <param name="Radians">Its phases.</param>
/// <param name="SnrAt1Mpc">Face on and overhead.</param>
/// <param name="ChirpSeconds">How long it lasts from a fixed frequency. Waveforms that match have much the same.</param>
internal sealed record Sketch(Binary Binary, float[] Shape, float[] Radians, double SnrAt1Mpc, double ChirpSeconds)
{
    public const int Points = 64;

    private const int Lanes = 8;

    /// <summary>
    /// The share of the SNR that one keeps as a template for the other, at the best shift in time and phase. That shift is a
    /// straight line through the differences of their phases. It is close where the match is good, and low elsewhere.
    /// </summary>
    public float Match(Sketch other, float[] hz)
    {
        Line line = Fit(other, hz, default, robustness: 0);

        // The ends of the band can be out by whole turns, and must not pull the line.
        line = Fit(other, hz, line, robustness: 0.3f);
        Vector256<float> match = default;
        for (int point = 0; point < Points; point += Lanes)
        {
            Vector256<float> residual = Residual(other, hz, line, point);
            Vector256<float> square = Vector256.Min(residual * residual, Vector256.Create(5f));
            Vector256<float> cosine = Vector256<float>.One
                + (square * (Vector256.Create(-0.5f) + (square * (Vector256.Create(1f / 24) - (square * (1f / 720))))));
            match += cosine * Vector256.Create(Shape, point) * Vector256.Create(other.Shape, point);
        }

        return FixedOrder.Total(match);
    }

    /// <summary>Improves a line by weighted least squares. Robustness lowers the weight of points that are far from it.</summary>
    private Line Fit(Sketch other, float[] hz, Line line, float robustness)
    {
        (Vector256<float> ones, Vector256<float> xs, Vector256<float> xxs) = (default, default, default);
        (Vector256<float> ys, Vector256<float> xys) = (default, default);
        for (int point = 0; point < Points; point += Lanes)
        {
            var x = Vector256.Create(hz, point);
            Vector256<float> y = Residual(other, hz, line, point);
            Vector256<float> weight = Vector256.Create(Shape, point) * Vector256.Create(other.Shape, point);
            if (robustness > 0)
            {
                weight /= Vector256<float>.One + (y * y * robustness * (Vector256<float>.One + (y * y * robustness)));
            }

            (ones, xs, xxs) = (ones + weight, xs + (weight * x), xxs + (weight * x * x));
            (ys, xys) = (ys + (weight * y), xys + (weight * x * y));
        }

        float total = FixedOrder.Total(ones);
        (float meanX, float meanY) = (FixedOrder.Total(xs) / total, FixedOrder.Total(ys) / total);
        float covariance = (FixedOrder.Total(xys) / total) - (meanX * meanY);
        float slope = covariance / ((FixedOrder.Total(xxs) / total) - (meanX * meanX));
        return new Line(line.Radians + meanY - (slope * meanX), line.RadiansPerHz + slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Residual(Sketch other, float[] hz, Line line, int point) =>
        Vector256.Create(Radians, point) - Vector256.Create(other.Radians, point)
        - (Vector256.Create(line.Radians) + (Vector256.Create(hz, point) * line.RadiansPerHz));

    private readonly record struct Line(float Radians, float RadiansPerHz);
}
