using PehStream.Core;
using PehStream.Core.Signal;
using PehStream.Core.Signal.Filters;

namespace PehStream.Inference.Response;

/// <summary>The mean score that a steady rain of pulses adds to every window.</summary>
internal static class ScoreLift
{
    /// <summary>A louder pulse is a trigger of its own, and too rare to stand under another.</summary>
    private const double LoudestSnr = 6;

    public static double Of(PulseClass pulses, ScreenedFilter filter)
    {
        double snrPerSecond = 0, squaredSnrPerSecond = 0;
        for (int step = 0; PulseClass.OptimalSnrAt(step) < LoudestSnr; step++)
        {
            double snr = PulseClass.OptimalSnrAt(step);
            snrPerSecond += pulses.RateHz[step] * snr;
            squaredSnrPerSecond += pulses.RateHz[step] * snr * snr;
        }

        // Noise adds 1 to the mean square of a sample, and pulses add their own.
        if (filter is NormFilter)
        {
            double meanSquare = 1 + (squaredSnrPerSecond / SampleClock.RateHz);
            return filter.SnrAt(filter.WindowSamples * meanSquare) - filter.SnrAt(filter.WindowSamples);
        }

        // The other filters are linear, so they see the pulses' mean as a constant offset.
        double areaPerSnr =
            Math.Sqrt(Math.Tau) * pulses.HalfWidthSamples / GaussianPulse.SnrPerAmplitude(pulses.HalfWidthSamples);
        double offsetSigma = snrPerSecond * areaPerSnr / SampleClock.RateHz;
        return offsetSigma * filter.Score([.. Enumerable.Repeat(1f, filter.WindowSamples)]);
    }
}
