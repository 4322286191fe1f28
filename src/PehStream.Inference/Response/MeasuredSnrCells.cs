using MathNet.Numerics;

namespace PehStream.Inference.Response;

/// <summary>
/// Cells of the SNR that the optimal filter would measure, which is the true SNR plus a unit Gaussian. Given that one
/// number, the data do not depend on the pulse's height, so distance and antenna pattern are integrated out exactly.
/// </summary>
internal static class MeasuredSnrCells
{
    private const double Lowest = -3, EvenWidth = 0.1, NoiseReach = 6.5;

    /// <summary>From an SNR of 10, the cells are the steps of <see cref="PulseClass"/>.</summary>
    private const int FirstLogIndex = 230 - PulseClass.FirstStep;

    private static readonly double[] Edges =
    [
        .. Enumerable.Range(0, 130).Select(i => Lowest + (i * EvenWidth)),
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
        System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(spread.Shares, hz, reached, reached);
    }

    private static (int First, double[] Shares) Spread(double snr)
    {
        static int CellOf(double value) =>
            Math.Clamp(Array.BinarySearch(Edges, value) is var at && at >= 0 ? at : ~at - 1, 0, Count - 1);
        int first = CellOf(snr - NoiseReach);
        double[] shares = new double[CellOf(snr + NoiseReach) - first + 1];
        double above = Above(Edges[first] - snr);
        for (int i = 0; i < shares.Length; i++)
        {
            double next = Above(Edges[first + i + 1] - snr);
            (shares[i], above) = (above - next, next);
        }

        return (first, shares);
    }

    private static double Above(double sigma) => SpecialFunctions.Erfc(sigma / Constants.Sqrt2) / 2;
}
