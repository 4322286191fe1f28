using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace PehStream.Core.Sky;

/// <summary>The probability event horizon: the level that the loudest event so far has passed with probability eps.</summary>
internal static class Horizon
{
    /// <summary>The quiet edge of the 90% band: 95% of runs have had a louder event.</summary>
    public const double LikelyEps = 0.95;

    public const double MedianEps = 0.5;

    /// <summary>The loud edge of the 90% band.</summary>
    public const double UnlikelyEps = 0.05;

    /// <summary>The rate of events of which at least one arrives within a time with probability eps.</summary>
    public static double RateHz(double eps, double seconds) => -Math.Log(1 - eps) / seconds;

    /// <summary>The horizon in redshift, or null while the whole universe is too quiet for one.</summary>
    public static double? Redshift(Population population, double eps, double seconds)
    {
        double unitRateHz = RateHz(eps, seconds) / population.Settings.R0;
        return unitRateHz < population.Rate.UniversalHz ? population.Rate.RedshiftWithin(unitRateHz) : null;
    }

    /// <summary>The horizon in flat, static space.</summary>
    public static double EuclideanDistanceMpc(double r0, double eps, double seconds) =>
        1000 * Math.Cbrt(3 * RateHz(eps, seconds) * SampleClock.SecondsPerYear / (4 * Math.PI * r0));

    /// <summary>The horizon in amplitude, or null while all events together are too rare for one.</summary>
    /// <param name="louderThanHz">The rate of events above an amplitude in sigma.</param>
    /// <param name="eps">The probability that the loudest event is above the result.</param>
    /// <param name="seconds">The live time.</param>
    public static double? AmplitudeSigma(Func<double, double> louderThanHz, double eps, double seconds)
    {
        const double LogQuietest = -14;
        const double LogLoudest = 21;
        double rateHz = RateHz(eps, seconds);

        // The arctangent keeps a ratio of any size finite, and changes no sign.
        double Excess(double logAmplitude) => Math.Atan((louderThanHz(Math.Exp(logAmplitude)) / rateHz) - 1);
        return Bisection.TryFindRoot(Excess, LogQuietest, LogLoudest, accuracy: 1e-7, maxIterations: 80, out double root)
            ? Math.Exp(root)
            : null;
    }

    /// <summary>The rate of single noise samples above an amplitude, which gives the paper's noise horizon.</summary>
    public static double NoiseSamplesLouderThanHz(double amplitudeSigma) =>
        SampleClock.RateHz * SpecialFunctions.Erfc(amplitudeSigma / Constants.Sqrt2) / 2;
}
