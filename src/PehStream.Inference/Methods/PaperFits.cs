using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PehStream.Inference.Methods;

/// <summary>The paper's two least-squares fits and their combination. Each is null if it has too few events.</summary>
internal static class PaperFits
{
    public const double Eps = 0.36;

    /// <summary>Before this much live time, the records are those of the noise.</summary>
    public const double TimeCutSeconds = 30_000;

    /// <summary>The paper's allowance for the approximations of its curve.</summary>
    private const double CountsSystematic = 0.06;
    private const int FewestEvents = 3;

    /// <summary>The top of a central 90% interval.</summary>
    private const double UpperQuantile = 0.95;

    /// <summary>Keeps the logarithm of the PEH curve finite.</summary>
    private const double LowestHorizonSigma = 1e-3;

    private static readonly double NinetyPercentDeviations = Normal.InvCDF(0, 1, UpperQuantile);

    /// <summary>Fits N(&gt;A) at each event above the cut, on linear axes.</summary>
    public static LeastSquares? Counts(IEnumerable<TimedEvent> events, double liveSeconds, PaperCurve curve)
    {
        double[] countsPerR0 =
        [
            .. events
                .Select(each => each.Loudness)
                .Where(amplitudeSigma => amplitudeSigma > PaperCurve.CutSigma)
                .Order()
                .Select(amplitudeSigma => liveSeconds * curve.LouderThanHz(amplitudeSigma)),
        ];
        if (countsPerR0.Length < FewestEvents)
        {
            return null;
        }

        // Cumulative counts are not independent, so the error comes from each event's own pull on the estimate.
        double squares = countsPerR0.Sum(count => count * count);
        double pull = 0;
        double r0 = 0;
        double variance = 0;
        foreach (double count in countsPerR0)
        {
            pull += count / squares;
            r0 += pull;
            variance += pull * pull;
        }

        double statisticalError = NinetyPercentDeviations * Math.Sqrt(variance);
        double systematicError = CountsSystematic * r0;
        return new LeastSquares(r0, double.Hypot(statisticalError, systematicError), countsPerR0.Length);
    }

    /// <summary>The forward records of every subset that come after the time cut.</summary>
    public static List<TimedEvent> LateRecords(IReadOnlyList<TimedEvent> events, double liveSeconds, int subsets) =>
        RecordHistory
            .Of(events, liveSeconds, subsets, Direction.Forward, double.NegativeInfinity)
            .Records.FindAll(record => record.LiveSeconds > TimeCutSeconds);

    /// <summary>
    /// Fits the PEH curve to the records' amplitudes on a logarithmic axis, with the usual error of a regression.
    /// </summary>
    public static LeastSquares? Peh(List<TimedEvent> records, PaperCurve curve)
    {
        List<TimedEvent> positive = records.FindAll(record => record.Loudness > 0);
        if (positive.Count < FewestEvents)
        {
            return null;
        }

        double logR0 = BestLogR0(positive, curve);
        int degreesOfFreedom = positive.Count - 1;
        double residualVariance = SquaredResiduals(positive, curve, logR0) / degreesOfFreedom;
        double standardError = Math.Sqrt(residualVariance / SquaredSlopes(positive, curve, logR0));
        double relativeError = StudentT.InvCDF(0, 1, degreesOfFreedom, UpperQuantile) * standardError;
        if (!double.IsFinite(relativeError) || relativeError <= 0)
        {
            return null;
        }

        double r0 = Math.Exp(logR0);
        return new LeastSquares(r0, r0 * relativeError, positive.Count);
    }

    /// <summary>The mean weighted by inverse variance.</summary>
    public static LeastSquares Combine(LeastSquares counts, LeastSquares peh)
    {
        double countsWeight = Math.Pow(counts.Error, -2);
        double pehWeight = Math.Pow(peh.Error, -2);
        double totalWeight = countsWeight + pehWeight;
        double r0 = ((countsWeight * counts.R0) + (pehWeight * peh.R0)) / totalWeight;
        double error = 1 / Math.Sqrt(totalWeight);
        return new LeastSquares(r0, error, Math.Max(counts.Events, peh.Events));
    }

    /// <summary>Searches a coarse grid, and then a fine one around its best point.</summary>
    private static double BestLogR0(List<TimedEvent> records, PaperCurve curve)
    {
        const double Lowest = -10;
        const double Highest = 18;
        const double CoarseStep = 0.5;
        const double FineStep = 0.001;

        double Misfit(double logR0) => SquaredResiduals(records, curve, logR0);
        double rough = Generate.LinearRange(Lowest, CoarseStep, Highest).MinBy(Misfit);
        return Generate.LinearRange(rough - CoarseStep, FineStep, rough + CoarseStep).MinBy(Misfit);
    }

    private static double SquaredResiduals(List<TimedEvent> records, PaperCurve curve, double logR0)
    {
        double sum = 0;
        foreach (TimedEvent record in records)
        {
            double residual = Math.Log(record.Loudness) - LogHorizon(curve, logR0, record.LiveSeconds);
            sum += Math.Pow(residual, 2);
        }

        return sum;
    }

    /// <summary>The slopes are those of the curve against log r0, at each record's time.</summary>
    private static double SquaredSlopes(List<TimedEvent> records, PaperCurve curve, double logR0)
    {
        const double Step = 0.01;
        double sum = 0;
        foreach (TimedEvent record in records)
        {
            double above = LogHorizon(curve, logR0 + Step, record.LiveSeconds);
            double below = LogHorizon(curve, logR0 - Step, record.LiveSeconds);
            double slope = (above - below) / (2 * Step);
            sum += Math.Pow(slope, 2);
        }

        return sum;
    }

    private static double LogHorizon(PaperCurve curve, double logR0, double liveSeconds)
    {
        double horizonSigma = curve.HorizonSigma(Math.Exp(logR0), Eps, liveSeconds);
        return Math.Log(Math.Max(LowestHorizonSigma, horizonSigma));
    }
}
