using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PehStream.Inference.Methods;

/// <summary>An estimate with a symmetric 90% error, as the paper quotes them.</summary>
internal readonly record struct LeastSquares(double R0, double Error, int Events)
{
    public Interval Interval => new(R0, Math.Max(0, R0 - Error), R0 + Error);
}

/// <summary>The paper's two least-squares fits and their combination. Each is null if it has too few events.</summary>
internal static class PaperFits
{
    public const double Eps = 0.36;

    /// <summary>Before this much live time, the records are those of the noise.</summary>
    public const double TimeCutSeconds = 30_000;

    /// <summary>The paper's allowance for the approximations of its curve.</summary>
    private const double CountsSystematic = 0.06;
    private const int FewestEvents = 3;

    private static readonly double NinetyPercent = Normal.InvCDF(0, 1, 0.95);

    /// <summary>Fits N(&gt;A) at each event above the cut, on linear axes.</summary>
    public static LeastSquares? Counts(IEnumerable<TimedEvent> events, double liveSeconds, PaperCurve curve)
    {
        double[] model =
        [
            .. events
                .Select(each => each.Loudness)
                .Where(a => a > PaperCurve.CutSigma)
                .Order()
                .Select(a => liveSeconds * curve.LouderThanHz(a)),
        ];
        if (model.Length < FewestEvents)
        {
            return null;
        }

        // Cumulative counts are not independent, so the error comes from each event's own pull on the estimate.
        double squares = model.Sum(count => count * count), pull = 0, r0 = 0, variance = 0;
        foreach (double count in model)
        {
            pull += count / squares;
            r0 += pull;
            variance += pull * pull;
        }

        return new LeastSquares(r0, double.Hypot(NinetyPercent * Math.Sqrt(variance), CountsSystematic * r0), model.Length);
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
        const double LogStep = 0.01, LogLowest = -10, LogHighest = 18;
        records = records.FindAll(record => record.Loudness > 0);
        if (records.Count < FewestEvents)
        {
            return null;
        }

        double Model(double logR0, TimedEvent record) =>
            Math.Log(Math.Max(1e-3, curve.HorizonSigma(Math.Exp(logR0), Eps, record.LiveSeconds)));
        double Squares(double logR0) => records.Sum(record => Math.Pow(Math.Log(record.Loudness) - Model(logR0, record), 2));
        double rough = Generate.LinearRange(LogLowest, 0.5, LogHighest).MinBy(Squares);
        double best = Generate.LinearRange(rough - 0.5, LogStep / 10, rough + 0.5).MinBy(Squares);

        double slopes = records.Sum(record =>
            Math.Pow((Model(best + LogStep, record) - Model(best - LogStep, record)) / (2 * LogStep), 2));
        double relativeError =
            StudentT.InvCDF(0, 1, records.Count - 1, 0.95) * Math.Sqrt(Squares(best) / (records.Count - 1) / slopes);
        return double.IsFinite(relativeError) && relativeError > 0
            ? new LeastSquares(Math.Exp(best), Math.Exp(best) * relativeError, records.Count)
            : null;
    }

    /// <summary>The mean weighted by inverse variance.</summary>
    public static LeastSquares Combine(LeastSquares counts, LeastSquares peh)
    {
        double first = Math.Pow(counts.Error, -2), second = Math.Pow(peh.Error, -2);
        return new LeastSquares(
            ((first * counts.R0) + (second * peh.R0)) / (first + second),
            1 / Math.Sqrt(first + second),
            Math.Max(counts.Events, peh.Events));
    }
}
