using System.Numerics.Tensors;
using MathNet.Numerics;

namespace PehStream.Inference.Response;

/// <summary>
/// Cells of the SNR that the optimal filter would measure, which is the true SNR plus a unit Gaussian. Given that one
/// number, the data do not depend on the pulse's height, so distance and antenna pattern are integrated out exactly.
/// </summary>
internal static class MeasuredSnrCells
{
    // Up to an SNR of 10, the cells are even.
    private const double LowestSnr = -3;
    private const double EvenWidth = 0.1;
    private const int EvenCells = 130;

    /// <summary>From an SNR of 10, the cells are the steps of <see cref="PulseClass"/>.</summary>
    private const int FirstLogIndex = 230 - PulseClass.FirstStep;

    /// <summary>Noise moves the measured SNR further than this too seldom to count.</summary>
    private const double NoiseReachSigma = 6.5;

    private static readonly double[] Edges =
    [
        .. Enumerable.Range(0, EvenCells).Select(i => LowestSnr + (i * EvenWidth)),
        .. Enumerable.Range(FirstLogIndex, PulseClass.Steps - FirstLogIndex).Select(i => PulseClass.OptimalSnrAt(i + 0.5)),
    ];

    private static readonly (int First, double[] Shares)[] Spreads =
    [
        .. Enumerable.Range(0, PulseClass.Steps).Select(i => Spread(PulseClass.OptimalSnrAt(i))),
    ];

    public static int Count => Edges.Length - 1;

    public static double At(int cell, double part) => double.Lerp(Edges[cell], Edges[cell + 1], part);

    /// <summary>The rate of pulses in each cell, and that rate less the one that pulses of no height would have.</summary>
    public static (double[] Hz, double[] ExcessHz) RatesOf(PulseClass pulses)
    {
        double[] hz = new double[Count];
        for (int i = 0; i < PulseClass.Steps; i++)
        {
            Add(hz, Spreads[i], pulses.RateHz[i]);
        }

        double[] excessHz = [.. hz];
        Add(excessHz, Spread(0), -pulses.RateHz.Sum());
        return (hz, excessHz);
    }

    private static void Add(double[] cells, (int First, double[] Shares) spread, double hz)
    {
        Span<double> reached = cells.AsSpan(spread.First, spread.Shares.Length);
        TensorPrimitives.MultiplyAdd(spread.Shares, hz, reached, reached);
    }

    /// <summary>How noise shares the pulses of one true SNR among the cells, from the first that it reaches.</summary>
    private static (int First, double[] Shares) Spread(double snr)
    {
        int first = CellOf(snr - NoiseReachSigma);
        int last = CellOf(snr + NoiseReachSigma);
        double[] shares = new double[last - first + 1];
        double aboveLowerEdge = ChanceAbove(Edges[first] - snr);
        for (int i = 0; i < shares.Length; i++)
        {
            double aboveUpperEdge = ChanceAbove(Edges[first + i + 1] - snr);
            shares[i] = aboveLowerEdge - aboveUpperEdge;
            aboveLowerEdge = aboveUpperEdge;
        }

        return (first, shares);
    }

    private static int CellOf(double snr)
    {
        int found = Array.BinarySearch(Edges, snr);
        int lowerEdge = found >= 0 ? found : ~found - 1;
        return Math.Clamp(lowerEdge, 0, Count - 1);
    }

    private static double ChanceAbove(double sigma) => SpecialFunctions.Erfc(sigma / Constants.Sqrt2) / 2;
}
