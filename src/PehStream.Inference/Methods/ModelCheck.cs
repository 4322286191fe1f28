using MathNet.Numerics;
using PehStream.Inference.Response;

namespace PehStream.Inference.Methods;

/// <summary>
/// Looks for signs that the triggers are not what the mixture assumes: glitches, coloured noise, or other settings.
/// </summary>
internal static class ModelCheck
{
    /// <summary>A dozen levels are tested on both sides, so about one clean run in 300 gets a warning.</summary>
    private const double Unlikely = 2e-4;

    public static IEnumerable<string> Warnings(MixtureFit fit, double[] counts, Axis snr)
    {
        if (WorstLevel(Spectrum.SumsFromTop(counts), Spectrum.SumsFromTop(fit.Expected())) is var (bin, seen, expected))
        {
            yield return $"The loud tail does not fit the model: {seen:F0} triggers have an SNR above {snr.At(bin):G3}, "
                + $"where it expects {expected:G3}. Glitches or another population would do this, and would bias every estimate.";
        }

        double excess = Math.Abs(fit.FalseAlarms - fit.ModelFalseAlarms);
        if (excess > (0.1 * fit.ModelFalseAlarms) + (6 * Math.Sqrt(1 + counts.Sum())))
        {
            yield return $"There are about {fit.FalseAlarms:F0} false alarms, where white noise gives {fit.ModelFalseAlarms:F0}. "
                + "Check the live time, and that the search settings are those that made the triggers.";
        }
    }

    /// <summary>Tests the count above each level at which the expected count has fallen by another factor of 3.</summary>
    private static (int Bin, double Seen, double Expected)? WorstLevel(double[] seen, double[] expected)
    {
        // The model's own error, which matters only for the large counts of a run of years.
        const double Tolerance = 1.03;
        (int, double, double)? worst = null;
        double least = Unlikely, next = expected[0] / 3;
        for (int bin = 0; bin < seen.Length - 1 && expected[bin] > 0; bin++)
        {
            if (expected[bin] <= next)
            {
                next = expected[bin] / 3;
                double tooMany =
                    seen[bin] == 0 ? 1 : SpecialFunctions.GammaLowerRegularized(seen[bin], expected[bin] * Tolerance);
                double chance = Math.Min(
                    tooMany, SpecialFunctions.GammaUpperRegularized(seen[bin] + 1, expected[bin] / Tolerance));
                (least, worst) = chance < least ? (chance, (bin, seen[bin], expected[bin])) : (least, worst);
            }
        }

        return worst;
    }
}
