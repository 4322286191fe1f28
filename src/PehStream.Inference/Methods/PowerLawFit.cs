using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>The rate of events brighter than P as L0 (P / P0)^-alpha, for a catalog without distances.</summary>
internal sealed class PowerLawFit
{
    private const double ShallowestSlope = 0.01, SteepestSlope = 20;

    private readonly RecordHistory _history;

    /// <summary>
    /// Fits the events of a history. Exposure at the reference level for all the live time makes it a fit of every event.
    /// </summary>
    public PowerLawFit(RecordHistory history, double reference)
    {
        (_history, Reference) = (history, reference);
        double logs = history.Records.Sum(each => Math.Log(each.Loudness / reference));

        // L0 is integrated out under its Jeffreys prior, and alpha has the prior 1 / alpha.
        Slope = Posterior.OfFlat(
            alpha => ((Events - 1) * Math.Log(alpha)) - (alpha * logs) - ((Events + 0.5) * Math.Log(Exposure(alpha))),
            ShallowestSlope,
            SteepestSlope);
        (double Value, double Share)[] unit = [.. Posterior.OfCount(Events, 1).Shares];
        RateHz = Posterior.Summarise(
            from alpha in Slope.Shares
            let seconds = Exposure(alpha.Value)
            from count in unit
            select (count.Value / seconds, count.Share * alpha.Share));
    }

    public double Reference { get; }

    public int Events => _history.Records.Count;

    public Posterior Slope { get; }

    /// <summary>L0, the rate above the reference.</summary>
    public Interval RateHz { get; }

    /// <summary>The chance of at least one event above a level within a time.</summary>
    public double ChanceAbove(double level, double seconds) =>
        1 - Slope.Mean(alpha => Math.Pow(1 + (seconds * Math.Pow(level / Reference, -alpha) / Exposure(alpha)), -(Events + 0.5)));

    private double Exposure(double alpha) => Math.Max(1e-300, _history.Expected(level => Math.Pow(level / Reference, -alpha)));
}
