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
    public const double ModelError = 0.03;

    /// <summary>The expected count falls by this factor from one tested level to the next.</summary>
    private const double LevelFactor = 3;

    // The false alarms may differ from the model's by a share of them, and by some standard deviations of the count.
    private const double FalseAlarmShare = 0.1;
    private const double FalseAlarmDeviations = 6;

    /// <summary>Checks a mixture. The lift is the mean score that mergers add to every window, at unit r0.</summary>
    public static ModelCheck Of(MixtureFit fit, double[] counts, Spectrum signal, double liftPerR0)
    {
        double bias = PileUp.Bias(fit, signal, liftPerR0);
        if (!PileUp.Matters(bias, fit.Posterior.Interval))
        {
            return new([.. Misfits(fit, counts, signal.Axis, pileUpBias: 0)], FavoursRecords: false);
        }

        // Glitches pass for a high rate too, and bias the records most of all.
        string[] misfits = [.. Misfits(fit, counts, signal.Axis, bias)];
        return new([.. misfits, PileUp.Warning(bias, hasPaperMethods: true)], FavoursRecords: misfits.Length == 0);
    }

    /// <summary>Pile-up bends the spectrum too. What twice its rough bias could explain is not reported.</summary>
    private static IEnumerable<string> Misfits(MixtureFit fit, double[] counts, Axis snr, double pileUpBias)
    {
        double tolerance = 1 + ModelError + (2 * pileUpBias);
        double[] seenAbove = Spectrum.SumsFromTop(counts);
        double[] expectedAbove = Spectrum.SumsFromTop(fit.Expected());
        if (WorstLevel(seenAbove, expectedAbove, _ => tolerance) is { } bin)
        {
            yield return $"The loud tail does not fit the model: {seenAbove[bin]:F0} triggers have an SNR "
                + $"above {snr.At(bin):G3}, where it expects {Count(expectedAbove[bin])}. "
                + "Glitches or another population would do this, and would bias every estimate.";
        }

        double triggers = counts.Sum();
        double modelAllowance = FalseAlarmShare * fit.ModelFalseAlarms;
        double pileUpAllowance = pileUpBias * triggers;
        double scatterAllowance = FalseAlarmDeviations * Math.Sqrt(1 + triggers);
        double difference = Math.Abs(fit.FalseAlarms - fit.ModelFalseAlarms);
        if (difference > modelAllowance + pileUpAllowance + scatterAllowance)
        {
            yield return $"There are about {fit.FalseAlarms:F0} false alarms, where white noise gives {fit.ModelFalseAlarms:F0}. "
                + "Unless there are glitches, check the live time, and that these search settings made the triggers.";
        }
    }

    /// <summary>An expected count in a warning, which needs no exponent however large it is.</summary>
    public static string Count(double expected) => expected >= 100 ? $"{expected:F0}" : $"{expected:G3}";

    /// <summary>The bin of the tested level above which the count is least likely, or null if none is unlikely.</summary>
    public static int? WorstLevel(double[] seenAbove, double[] expectedAbove, Func<int, double> toleranceAt)
    {
        int modelledBins = expectedAbove.TakeWhile(count => count > 0).Count();
        int? worstBin = null;
        double leastChance = Unlikely;
        double nextTestedCount = expectedAbove[0] / LevelFactor;
        for (int bin = 0; bin < modelledBins; bin++)
        {
            if (expectedAbove[bin] > nextTestedCount)
            {
                continue;
            }

            nextTestedCount = expectedAbove[bin] / LevelFactor;
            double chance = TailChance(seenAbove[bin], expectedAbove[bin], toleranceAt(bin));
            if (chance < leastChance)
            {
                leastChance = chance;
                worstBin = bin;
            }
        }

        return worstBin;
    }

    /// <summary>The smaller Poisson tail of a count, with the mean moved by the tolerance in the count's favour.</summary>
    private static double TailChance(double seen, double expected, double tolerance)
    {
        double chanceOfSoMany = seen == 0 ? 1 : SpecialFunctions.GammaLowerRegularized(seen, expected * tolerance);
        double chanceOfSoFew = SpecialFunctions.GammaUpperRegularized(seen + 1, expected / tolerance);
        return Math.Min(chanceOfSoMany, chanceOfSoFew);
    }
}
