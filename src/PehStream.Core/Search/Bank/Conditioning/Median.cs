using MathNet.Numerics.Statistics;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>The median of values that must keep their order.</summary>
internal static class Median
{
    public static double Of(ReadOnlySpan<double> values) => ArrayStatistics.MedianInplace(values.ToArray());
}
