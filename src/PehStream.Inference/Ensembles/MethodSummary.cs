using MathNet.Numerics.Statistics;
using PehStream.Inference.Methods;

namespace PehStream.Inference.Ensembles;

/// <summary>
/// How one method did over many runs. Ratios and widths are relative to the injected r0, and null if that is zero.
/// </summary>
/// <param name="Method">The method.</param>
/// <param name="Runs">The runs on which it gave an estimate.</param>
/// <param name="MedianRatio">The median of estimate over truth.</param>
/// <param name="MeanRatio">The mean of the same.</param>
/// <param name="MeanRatioError">The standard error of that mean.</param>
/// <param name="HalfWidth">The median half-width of the 90% intervals.</param>
/// <param name="Coverage">The share of the intervals that hold the truth.</param>
/// <param name="MedianHigh">The median top of the intervals, in Gpc^-3 yr^-1: at r0 = 0, the usual upper limit.</param>
internal sealed record MethodSummary(
    FitMethod Method,
    int Runs,
    double? MedianRatio,
    double? MeanRatio,
    double? MeanRatioError,
    double? HalfWidth,
    double? Coverage,
    double MedianHigh)
{
    /// <summary>
    /// The eps at which the paper's PEH fit has no median bias. Its curve depends on r0 only through r0 / -ln(1 - eps), so
    /// fitting eps at the true r0, as the paper did, gives this.
    /// </summary>
    public double? CalibratedEps =>
        Method == FitMethod.Peh && MedianRatio is { } ratio ? 1 - Math.Pow(1 - PaperFits.Eps, 1 / ratio) : null;

    public static MethodSummary Of(FitMethod method, IReadOnlyList<Interval> estimates, double trueR0)
    {
        double? Relative(double value) => double.IsFinite(value / trueR0) ? value / trueR0 : null;
        double[] medians = [.. estimates.Select(each => each.Median)];
        double standardError = medians.StandardDeviation() / Math.Sqrt(medians.Length);
        double halfWidth = estimates.Select(each => (each.High - each.Low) / 2).Median();
        int covering = estimates.Count(each => each.Low <= trueR0 && trueR0 <= each.High);
        return new MethodSummary(
            method,
            Runs: estimates.Count,
            MedianRatio: Relative(medians.Median()),
            MeanRatio: Relative(medians.Mean()),
            MeanRatioError: Relative(standardError),
            HalfWidth: Relative(halfWidth),
            Coverage: estimates.Count == 0 ? null : (double)covering / estimates.Count,
            MedianHigh: estimates.Select(each => each.High).Median());
    }
}
