namespace PehStream.Core.Sky;

/// <summary>The shape of an event at the output of the matched filter.</summary>
internal static class GaussianPulse
{
    /// <summary>A pulse is cut off this many half-widths from its peak, where it is 1.5e-8 of its height.</summary>
    public const double ReachHalfWidths = 6;

    /// <summary>The root of the summed squares of a pulse of unit height.</summary>
    public static double SnrPerAmplitude(double halfWidthSamples) => Math.Sqrt(Math.Sqrt(Math.PI) * halfWidthSamples);

    /// <summary>Adds the part of a pulse that falls in a span. A sample gets the same value wherever the span is cut.</summary>
    /// <param name="samples">The stream.</param>
    /// <param name="peakIndex">The last sample at or before the peak, which may lie outside the span.</param>
    /// <param name="peakFraction">How far past that sample the peak is, from 0 to 1.</param>
    /// <param name="amplitudeSigma">The height.</param>
    /// <param name="halfWidthSamples">The standard deviation.</param>
    public static void Add(
        Span<float> samples, long peakIndex, double peakFraction, double amplitudeSigma, double halfWidthSamples)
    {
        int reach = (int)(ReachHalfWidths * halfWidthSamples) + 1;
        double curvature = 1 / (halfWidthSamples * halfWidthSamples);

        // The ratio of neighbouring samples is itself geometric, so three exponentials serve the whole pulse. It is built
        // outwards from the peak, on both sides at once.
        double before = amplitudeSigma * Math.Exp(-0.5 * curvature * peakFraction * peakFraction);
        double ratioOfRatios = Math.Exp(-curvature);
        double beforeRatio = Math.Exp(-curvature * (peakFraction + 0.5));
        double afterRatio = ratioOfRatios / beforeRatio;
        double after = before * afterRatio;
        for (int step = 0; step < reach; step++)
        {
            // As an unsigned number, an index below zero is beyond the end too.
            long left = peakIndex - step;
            long right = peakIndex + 1 + step;
            if ((ulong)left < (ulong)samples.Length)
            {
                samples[(int)left] += (float)before;
            }

            if ((ulong)right < (ulong)samples.Length)
            {
                samples[(int)right] += (float)after;
            }

            before *= beforeRatio;
            beforeRatio *= ratioOfRatios;
            afterRatio *= ratioOfRatios;
            after *= afterRatio;
        }
    }
}
