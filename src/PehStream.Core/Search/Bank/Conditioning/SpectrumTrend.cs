namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>The level of a spectrum without its lines: a running median, taken at knots and joined by power laws.</summary>
internal static class SpectrumTrend
{
    /// <param name="power">The spectrum.</param>
    /// <param name="reachShare">How far the median reaches to each side, as a share of the frequency.</param>
    /// <param name="leastReachBins">The least that it reaches.</param>
    public static double[] Of(double[] power, double reachShare, int leastReachBins)
    {
        int Reach(int bin) => Math.Max(leastReachBins, (int)(reachShare * bin));
        double LogLevel(int bin)
        {
            int first = Math.Max(0, bin - Reach(bin));
            int last = Math.Min(power.Length - 1, bin + Reach(bin));
            return Math.Log(Median.Of(power.AsSpan(first..(last + 1))) + double.Epsilon);
        }

        double[] trend = new double[power.Length];
        (int low, double lowLevel) = (0, LogLevel(0));
        while (low < power.Length - 1)
        {
            int high = Math.Min(power.Length - 1, low + (Reach(low) / 2));
            double highLevel = LogLevel(high);
            for (int bin = low; bin <= high; bin++)
            {
                trend[bin] = Math.Exp(double.Lerp(lowLevel, highLevel, (double)(bin - low) / (high - low)));
            }

            (low, lowLevel) = (high, highLevel);
        }

        return trend;
    }
}
