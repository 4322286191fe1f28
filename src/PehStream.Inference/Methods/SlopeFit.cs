using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>
/// A joint fit of r0 and the slope kappa of e(z) = (1 + z)^kappa. Each interval is marginalised over the other.
/// </summary>
internal sealed record SlopeFit(Interval R0, Interval Kappa, Posterior KappaPosterior)
{
    /// <summary>The limits of the flat prior. Measured histories have slopes of 2 to 4.</summary>
    public const double LowestKappa = -4;
    public const double HighestKappa = 8;

    /// <summary>The posterior of r0 under one evolution, from a catalog's redshifts and the events expected at unit r0.</summary>
    public static Posterior RateFrom(double[] redshifts, Func<double, double> evolution, double exposure)
    {
        // An event's density is the evolution at its redshift, times factors that no kappa changes.
        double logEvolutionSum = redshifts.Sum(redshift => Math.Log(evolution(redshift)));
        double LogLikelihood(double r0) => (redshifts.Length * Math.Log(r0)) + logEvolutionSum - (r0 * exposure);
        return Posterior.OfRate(LogLikelihood, redshifts.Length, exposure);
    }

    /// <summary>Fits r0 on a grid of slopes. The prior on r0 is the same at each, so the evidences compare them.</summary>
    public static SlopeFit Of(Func<Func<double, double>, Posterior> fitAtEvolution)
    {
        Dictionary<double, Posterior> fits = [];
        Posterior FitAt(double kappa)
        {
            if (!fits.TryGetValue(kappa, out Posterior? fit))
            {
                fit = fitAtEvolution(z => Math.Pow(1 + z, kappa));
                fits[kappa] = fit;
            }

            return fit;
        }

        Posterior slope = Posterior.OfFlat(kappa => FitAt(kappa).LogEvidence, LowestKappa, HighestKappa);
        List<(double Value, double Share)> r0Shares = [];
        foreach ((double kappa, double kappaShare) in slope.Shares)
        {
            r0Shares.AddRange(FitAt(kappa).Shares.Select(r0 => (r0.Value, r0.Share * kappaShare)));
        }

        return new SlopeFit(Posterior.Summarise(r0Shares), slope.Interval, slope);
    }
}
