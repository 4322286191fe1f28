namespace PehStream.Inference.Response;

/// <summary>
/// Bins that are even near their origin and logarithmic far from it. The first and last take whatever is beyond them.
/// </summary>
internal sealed record Axis(double Origin, double Growth)
{
    /// <summary>About this far from the origin, the bins turn from even to logarithmic.</summary>
    private const double Scale = 2;

    /// <summary>About how far from the origin the bins reach.</summary>
    private const double Span = 1e6;

    /// <summary>Amplitudes in sigma: 0.06 wide where the noise ends, and 1% wide among the records.</summary>
    public static Axis Amplitude { get; } = new(0, 0.01);

    public int Bins { get; } = (int)(Math.Log(Span / Scale) / Growth);

    /// <summary>SNRs: 0.04 wide at the floor, over which the noise falls by 15%.</summary>
    public static Axis Snr(double floor) => new(floor, 0.02);

    /// <summary>The value at a position counted in bins.</summary>
    public double At(double position) => Origin + (Scale * (Math.Exp(Growth * position) - 1));

    public double PositionOf(double value) => Math.Log(1 + (Math.Max(0, value - Origin) / Scale)) / Growth;

    public int BinOf(double value) => (int)Math.Min(Bins - 1, PositionOf(value));

    public double[] Count(IEnumerable<double> values)
    {
        double[] counts = new double[Bins];
        foreach (double value in values)
        {
            counts[BinOf(value)]++;
        }

        return counts;
    }
}
