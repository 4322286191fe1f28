using System.Globalization;
using MathNet.Numerics.RootFinding;
using PehStream.Inference.Response;

namespace PehStream.Inference.Methods;

/// <summary>
/// The response takes mergers one at a time. Where they overlap, each stands on the many faint ones around it, so it scores
/// higher, and the mixture finds too many. This estimates by how much. The records are too loud to notice.
/// </summary>
internal static class PileUp
{
    /// <summary>A smaller bias is within the error of the response itself.</summary>
    private const double NegligibleBias = 0.01;

    /// <summary>The lift scatters about its mean, which adds this much more in runs that are made sample by sample.</summary>
    private const double ScatterFactor = 1.4;

    /// <summary>The mixture's r0 over the true one, less 1.</summary>
    /// <param name="fit">The mixture.</param>
    /// <param name="signal">The mergers by SNR, before they hide each other.</param>
    /// <param name="liftPerR0">The mean score that mergers add to every window, at unit r0.</param>
    public static double Bias(MixtureFit fit, Spectrum signal, double liftPerR0) =>
        Bias(ScatterFactor * Steepness(fit, signal) * liftPerR0, fit.Posterior.Interval.Median);

    /// <summary>The same, from the logarithm of the bias at unit r0.</summary>
    public static double Bias(double logBiasPerR0, double fittedR0)
    {
        double logBiasAtFit = logBiasPerR0 * fittedR0;
        if (!double.IsFinite(logBiasAtFit) || logBiasAtFit <= 0)
        {
            return 0;
        }

        // The lift goes with the true r0, which is the fitted one without its bias.
        double Mismatch(double guess) => guess - (logBiasAtFit * Math.Exp(-guess));
        double logBias = Bisection.FindRoot(Mismatch, 0, logBiasAtFit, accuracy: 1e-6);
        return Math.Exp(logBias) - 1;
    }

    /// <summary>Half a standard deviation of bias takes the coverage of a 90% interval down to 86%.</summary>
    public static bool Matters(double bias, Interval r0)
    {
        const double DeviationsInInterval = 3.29;
        double deviation = (r0.High - r0.Low) / DeviationsInInterval / r0.Median;
        return bias > Math.Max(NegligibleBias, deviation / 2);
    }

    public static string Warning(double bias, bool hasPaperMethods) => string.Create(
        CultureInfo.InvariantCulture,
        $"Pile-up: at the fitted rate, mergers overlap and share slices. That makes mixture roughly "
            + $"{100 * bias:F0}% too high, which its interval leaves out"
            + $"{(hasPaperMethods ? ", and raises counts and combined too" : "")}. "
            + $"It does not affect records.");

    /// <summary>How fast the logarithm of the number of mergers falls with SNR, where they stand out from false alarms.</summary>
    private static double Steepness(MixtureFit fit, Spectrum signal)
    {
        Axis snr = signal.Axis;
        double Density(int bin) => signal.BinHz[bin] / (snr.At(bin + 1) - snr.At(bin));

        double r0 = fit.Posterior.Interval.Median;
        double[] expected = fit.Expected();
        double gained = 0;
        double mergers = 0;
        for (int bin = 0; bin < snr.Bins - 1; bin++)
        {
            if (fit.SignalPerR0[bin] > 0)
            {
                double mergerShare = r0 * fit.SignalPerR0[bin] / expected[bin];
                double openSeconds = fit.SignalPerR0[bin] / signal.BinHz[bin];
                gained += mergerShare * openSeconds * (Density(bin) - Density(bin + 1));
                mergers += mergerShare * fit.SignalPerR0[bin];
            }
        }

        return gained / mergers;
    }
}
