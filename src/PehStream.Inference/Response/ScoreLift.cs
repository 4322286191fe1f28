using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Window;
using PehStream.Core.Sky;

namespace PehStream.Inference.Response;

/// <summary>The mean score that a steady rain of pulses adds to every window.</summary>
internal sealed class ScoreLift
{
    /// <summary>A louder pulse is a trigger of its own, and too rare to stand under another.</summary>
    private const double LoudestSnr = 6;

    /// <summary>Where mergers stand out from the false alarms, and most of them still lie.</summary>
    private const double TypicalSnr = 5;

    private readonly (double Redshift, double Lift)[] _lifts;

    public ScoreLift(PulseClass[] mergers, Population population, SearchSettings search)
    {
        ScreenedFilter filter = BuiltInFilters.Create(search);
        double nearHalfWidthSamples = population.HalfWidthSamples(redshift: 0);
        _lifts = Array.ConvertAll(mergers, pulses => (pulses.Redshift, Of(pulses, filter, nearHalfWidthSamples)));
    }

    /// <summary>The lift at unit r0, under a history.</summary>
    public double PerR0(Func<double, double> evolution) => _lifts.Sum(each => evolution(each.Redshift) * each.Lift);

    /// <summary>The lift from one class of pulses, for a trigger that is made by a pulse of some width.</summary>
    private static double Of(PulseClass pulses, ScreenedFilter filter, double triggerHalfWidthSamples)
    {
        (double snrPerSecond, double squaredSnrPerSecond) = SumFaintPulses(pulses);
        double offsetSigma = snrPerSecond * AreaPerSnr(pulses.HalfWidthSamples) / SampleClock.RateHz;
        if (filter is not NormFilter)
        {
            // A linear filter sees the pulses' mean as a constant offset.
            float[] unitOffset = [.. Enumerable.Repeat(1f, filter.WindowSamples)];
            return offsetSigma * filter.Score(unitOffset);
        }

        // A sum of squares gains the pulses' own squares, and twice their product with the pulse of the trigger.
        double sum = filter.SumAt(TypicalSnr);
        double triggerArea = Math.Sqrt(sum - filter.WindowSamples) * AreaPerSnr(triggerHalfWidthSamples);
        double ownSquares = filter.WindowSamples * squaredSnrPerSecond / SampleClock.RateHz;
        double crossTerm = 2 * offsetSigma * triggerArea;
        double gain = ownSquares + crossTerm;
        return filter.SnrAt(sum + gain) - filter.SnrAt(sum);
    }

    private static (double SnrPerSecond, double SquaredSnrPerSecond) SumFaintPulses(PulseClass pulses)
    {
        double snrPerSecond = 0;
        double squaredSnrPerSecond = 0;
        for (int step = 0; step < PulseClass.Steps; step++)
        {
            double snr = PulseClass.OptimalSnrAt(step);
            if (snr >= LoudestSnr)
            {
                break;
            }

            snrPerSecond += pulses.RateHz[step] * snr;
            squaredSnrPerSecond += pulses.RateHz[step] * snr * snr;
        }

        return (snrPerSecond, squaredSnrPerSecond);
    }

    /// <summary>The sum of the samples of a pulse whose optimal SNR is 1.</summary>
    private static double AreaPerSnr(double halfWidthSamples) =>
        Math.Sqrt(Math.Tau) * halfWidthSamples / GaussianPulse.SnrPerAmplitude(halfWidthSamples);
}
