namespace PehStream.Inference.Selection;

/// <summary>A sensitive volume-time, which is the number of events expected at unit r0, and its Monte Carlo variance.</summary>
internal readonly record struct Exposure(double Gpc3Years, double Variance)
{
    public double RelativeError => Variance == 0 ? 0 : Math.Sqrt(Variance) / Gpc3Years;

    /// <summary>Of runs with injections of their own.</summary>
    public static Exposure Sum(IEnumerable<Exposure> parts) => parts.Aggregate(
        default(Exposure), (sum, part) => new Exposure(sum.Gpc3Years + part.Gpc3Years, sum.Variance + part.Variance));
}
