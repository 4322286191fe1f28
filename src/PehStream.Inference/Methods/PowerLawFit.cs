using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>The rate of events brighter than P as L0 (P / P0)^-alpha, for a catalog without distances.</summary>
internal sealed class PowerLawFit
{
    private const double ShallowestSlope = 0.01;
    private const double SteepestSlope = 20;

    /// <summary>Keeps a logarithm and a quotient finite at steep slopes.</summary>
    private const double LeastExposureSeconds = 1e-300;

    private readonly RecordHistory _history;

    /// <summary>
    /// Fits the events of a history. Exposure at the reference level for all the live time makes it a fit of every event.
    /// </summary>
    public PowerLawFit(RecordHistory history, double reference)
    {
        _history = history;
        Reference = reference;
        double logLoudnessSum = history.Records.Sum(each => Math.Log(each.Loudness / reference));
        Slope = Posterior.OfFlat(alpha => LogPosterior(alpha, logLoudnessSum), ShallowestSlope, SteepestSlope);
        RateHz = Posterior.Summarise(RateShares());
    }

    public double Reference { get; }

    public int Events => _history.Records.Count;

    public Posterior Slope { get; }

    /// <summary>L0, the rate above the reference.</summary>
    public Interval RateHz { get; }

    /// <summary>At any one slope, L0 has a Gamma posterior of this shape.</summary>
    private double GammaShape => Events + 0.5;

    /// <summary>The chance of at least one event above a level within a time.</summary>
    public double ChanceAbove(double level, double seconds) => 1 - Slope.Mean(alpha => ChanceOfNone(alpha, level, seconds));

    private double ChanceOfNone(double alpha, double level, double seconds)
    {
        double exposureRatio = seconds * RelativeRate(alpha, level) / ExposureSeconds(alpha);
        return Math.Pow(1 + exposureRatio, -GammaShape);
    }

    /// <summary>L0 is integrated out under its Jeffreys prior, and alpha has the prior 1 / alpha.</summary>
    private double LogPosterior(double alpha, double logLoudnessSum)
    {
        double logDensity = ((Events - 1) * Math.Log(alpha)) - (alpha * logLoudnessSum);
        return logDensity - (GammaShape * Math.Log(ExposureSeconds(alpha)));
    }

    /// <summary>The values of L0 at every slope, each with its share of the probability.</summary>
    private IEnumerable<(double Value, double Share)> RateShares()
    {
        (double Value, double Share)[] counts = [.. Posterior.OfCount(Events, exposure: 1).Shares];
        foreach ((double alpha, double slopeShare) in Slope.Shares)
        {
            double seconds = ExposureSeconds(alpha);
            foreach ((double count, double countShare) in counts)
            {
                yield return (count / seconds, countShare * slopeShare);
            }
        }
    }

    private double ExposureSeconds(double alpha) =>
        Math.Max(LeastExposureSeconds, _history.Expected(level => RelativeRate(alpha, level)));

    /// <summary>The rate above a level, over that above the reference.</summary>
    private double RelativeRate(double alpha, double level) => Math.Pow(level / Reference, -alpha);
}
