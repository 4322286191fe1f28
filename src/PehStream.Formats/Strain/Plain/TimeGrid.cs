using PehStream.Core;

namespace PehStream.Formats.Strain.Plain;

/// <summary>The even steps that a column of times stands for, although its values may be rounded.</summary>
/// <param name="RateHz">Steps per second.</param>
/// <param name="RoundingSeconds">What the times are rounded to, or 0 if that is a microsecond or less.</param>
internal readonly record struct TimeGrid(double RateHz, double RoundingSeconds)
{
    /// <summary>So many times in a row are never all round by chance.</summary>
    public const int TimesToShowRounding = 256;

    /// <summary>The rates that can be searched are at least 3% apart. Every time is then held to the one chosen.</summary>
    private const double RateTolerance = 0.01;

    private static readonly double[] RoundingsSeconds = [1e-2, 1e-3, 1e-4, 1e-5];

    public double StepSeconds => 1 / RateHz;

    /// <summary>Whether one step alone shows a row that is missing or repeated.</summary>
    public bool IsFine => RoundingSeconds < 0.1 * StepSeconds;

    /// <summary>
    /// How far the times of a stretch may spread about the grid. Fine ones may drift by a step, as those of a linspace that
    /// includes its end do. In coarse ones, such a drift is the only sign of a missing row.
    /// </summary>
    public double MaxSpreadSeconds => RoundingSeconds + ((IsFine ? 1.1 : 0.25) * StepSeconds);

    /// <summary>From the whole span of some times that never go back, less its holes. Null if they never advance.</summary>
    public static TimeGrid? Of(ReadOnlySpan<double> times)
    {
        double[] steps = new double[Math.Max(0, times.Length - 1)];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = times[i + 1] - times[i];
        }

        double[] advances = [.. steps.Where(step => step > 0).Order()];
        if (advances.Length == 0)
        {
            return null;
        }

        double usualStepSeconds = advances[(advances.Length - 1) / 2];
        var rough = new TimeGrid(1 / usualStepSeconds, RoundingOf(times));
        double meanStepSeconds = steps.Where(step => !rough.IsHole(step)).Average();
        return rough with { RateHz = Rounded(1 / meanStepSeconds) };
    }

    /// <summary>By the last times, since a format with a fixed number of digits is coarsest there.</summary>
    public static double RoundingOf(ReadOnlySpan<double> times)
    {
        double[] last = times[Math.Max(0, times.Length - TimesToShowRounding)..].ToArray();
        return RoundingsSeconds.FirstOrDefault(rounding => last.All(time => IsMultiple(time, rounding)));
    }

    public bool IsHole(double stepSeconds) => stepSeconds > (1.5 * StepSeconds) + RoundingSeconds;

    public bool IsRepeat(double stepSeconds) => IsFine && stepSeconds < 0.5 * StepSeconds;

    private static bool IsMultiple(double time, double roundingSeconds)
    {
        double fractionSeconds = time - Math.Floor(time);
        return Math.Abs(Math.IEEERemainder(fractionSeconds, roundingSeconds)) < StoredSeries.SameTimeSeconds / 2;
    }

    private static double Rounded(double rateHz)
    {
        double searchableHz = Math.Round(rateHz / SampleClock.RateHz) * SampleClock.RateHz;
        if (Math.Abs(rateHz - searchableHz) < RateTolerance * searchableHz)
        {
            return searchableHz;
        }

        return Math.Abs(rateHz - Math.Round(rateHz)) < 1e-4 * rateHz ? Math.Round(rateHz) : rateHz;
    }
}
