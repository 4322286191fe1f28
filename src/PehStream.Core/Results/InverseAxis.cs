namespace PehStream.Core.Results;

/// <summary>
/// Bins of rank or SNR that are even in its inverse, the loudest first. That is even in distance, so they are fine at the
/// threshold, where counts fall steeply, and few in the tail. Feeds carry these bins, so they cannot change.
/// </summary>
internal static class InverseAxis
{
    /// <summary>Bin i holds the values from Bins / (i + 1) to Bins / i, and the last also all below.</summary>
    public const int Bins = 512;

    /// <summary>The position of a value, counted in bins.</summary>
    public static double PositionOf(double value) => value > 1 ? Bins / value : Math.BitDecrement((double)Bins);

    public static int BinOf(double value) => (int)PositionOf(value);

    public static double At(double position) => Bins / position;

    /// <summary>The sum of the bins above a value, and of the share of its own bin that is.</summary>
    public static double SumAbove(ReadOnlySpan<double> bins, double value)
    {
        double position = PositionOf(value);
        int bin = (int)position;
        double louder = 0;
        foreach (double each in bins[..bin])
        {
            louder += each;
        }

        return louder + ((position - bin) * bins[bin]);
    }
}
