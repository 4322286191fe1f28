using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>
/// A joint fit of r0 and the slope kappa of e(z) = (1 + z)^kappa. Each interval is marginalised over the other.
/// </summary>
internal sealed record SlopeFit(Interval R0, Interval Kappa, Posterior KappaPosterior)
{
    /// <summary>The limits of the flat prior. Measured histories have slopes of 2 to 4.</summary>
    public const double LowestKappa = -4, HighestKappa = 8;

    /// <summary>Fits r0 on a grid of slopes. The prior on r0 is the same at each, so the evidences compare them.</summary>
    public static SlopeFit Of(Func<Func<double, double>, Posterior> fitAtEvolution)
    {
        Dictionary<double, Posterior> fits = [];
        Posterior At(double kappa) =>
            fits.TryGetValue(kappa, out Posterior? fit) ? fit : fits[kappa] = fitAtEvolution(z => Math.Pow(1 + z, kappa));
        Posterior slope = Posterior.OfFlat(kappa => At(kappa).LogEvidence, LowestKappa, HighestKappa);
        Interval r0 = Posterior.Summarise(
            slope.Shares.SelectMany(kappa => At(kappa.Value).Shares.Select(rate => (rate.Value, rate.Share * kappa.Share))));
        return new SlopeFit(r0, slope.Interval, slope);
    }
}
