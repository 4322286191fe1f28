using MathNet.Numerics;
using PehStream.Inference.Response;

namespace PehStream.Inference.Methods;

/// <summary>
/// Signs that the triggers are not what the mixture assumes: glitches, pile-up, coloured noise, or other settings.
/// </summary>
internal sealed record ModelCheck(IReadOnlyList<string> Warnings, bool FavoursRecords)
{
    /// <summary>A dozen levels are tested on both sides, so about one clean run in 300 gets a warning.</summary>
    private const double Unlikely = 2e-4;

    /// <summary>The model's own error, which matters only for the large counts of a run of years.</summary>
    private const double ModelError = 0.03;

    /// <summary>Checks a mixture. The lift is the mean score that mergers add to every window, at unit r0.</summary>
    public static ModelCheck Of(MixtureFit fit, double[] counts, Spectrum signal, double liftPerR0)
    {
        double bias = PileUp.Bias(fit, signal, liftPerR0);
        if (!PileUp.Matters(bias, fit))
        {
            return new([.. Misfits(fit, counts, signal.Axis, pileUpBias: 0)], FavoursRecords: false);
        }

        // Glitches pass for a high rate too, and bias the records most of all.
        string[] misfits = [.. Misfits(fit, counts, signal.Axis, bias)];
        return new([.. misfits, PileUp.Warning(bias)], FavoursRecords: misfits.Length == 0);
    }

    /// <summary>Pile-up bends the spectrum too. What twice its rough bias could explain is not reported.</summary>
    private static IEnumerable<string> Misfits(MixtureFit fit, double[] counts, Axis snr, double pileUpBias)
    {
        double tolerance = 1 + ModelError + (2 * pileUpBias);
        double[] seenAbove = Spectrum.SumsFromTop(counts), expectedAbove = Spectrum.SumsFromTop(fit.Expected());
        if (WorstLevel(seenAbove, expectedAbove, tolerance) is var (bin, seen, expected))
        {
            yield return $"The loud tail does not fit the model: {seen:F0} triggers have an SNR above {snr.At(bin):G3}, "
                + $"where it expects {expected:G3}. Glitches or another population would do this, and would bias every estimate.";
        }

        double excess = Math.Abs(fit.FalseAlarms - fit.ModelFalseAlarms);
        if (excess > (0.1 * fit.ModelFalseAlarms) + (pileUpBias * counts.Sum()) + (6 * Math.Sqrt(1 + counts.Sum())))
        {
            yield return $"There are about {fit.FalseAlarms:F0} false alarms, where white noise gives {fit.ModelFalseAlarms:F0}. "
                + "Check the live time, and that the search settings are those that made the triggers.";
        }
    }

    /// <summary>Tests the count above each level at which the expected count has fallen by another factor of 3.</summary>
    private static (int Bin, double Seen, double Expected)? WorstLevel(double[] seen, double[] expected, double tolerance)
    {
        (int, double, double)? worst = null;
        double least = Unlikely, next = expected[0] / 3;
        for (int bin = 0; bin < seen.Length - 1 && expected[bin] > 0; bin++)
        {
            if (expected[bin] <= next)
            {
                next = expected[bin] / 3;
                double tooMany =
                    seen[bin] == 0 ? 1 : SpecialFunctions.GammaLowerRegularized(seen[bin], expected[bin] * tolerance);
                double chance = Math.Min(
                    tooMany, SpecialFunctions.GammaUpperRegularized(seen[bin] + 1, expected[bin] / tolerance));
                (least, worst) = chance < least ? (chance, (bin, seen[bin], expected[bin])) : (least, worst);
            }
        }

        return worst;
    }
}
