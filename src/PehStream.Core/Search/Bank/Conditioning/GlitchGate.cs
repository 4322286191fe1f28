using System.Numerics.Tensors;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>
/// Takes very loud glitches out of whitened strain. A short hole in the raw strain is filled with whatever leaves the least power
/// after whitening (Zackay et al. 2021, arXiv:1908.05644). That removes the ringing of the filter too, so there is no echo.
/// </summary>
internal static class GlitchGate
{
    /// <summary>Whitened strain above this is gated. A merger needs an SNR of some 200 to get there.</summary>
    public const float LoudSigma = 50;

    /// <summary>A hole is widened until nothing at its edges is above this. Anything further off may be a merger.</summary>
    private const float QuietSigma = 7;

    private const double EdgeSeconds = 1.0 / 32;

    /// <summary>A stretch that is blanked for longer than this could hide a merger, so it is a gap.</summary>
    private const double LongestLiveBlankSeconds = 1;

    private const double NearSeconds = 0.5;

    /// <summary>The kernel passes nothing outside the band, so without this the equations would have no one solution.</summary>
    private const double Ridge = 1e-13;

    private static ReadOnlySpan<double> HoleSeconds => [0.25, 0.5, 1, 2];

    /// <param name="strain">Its samples are changed.</param>
    /// <param name="isMerger">Says whether what is loudest at some time must be spared.</param>
    /// <returns>The strain, with any gaps that the gate has made.</returns>
    public static WhitenedStrain Apply(WhitenedStrain strain, Func<double, bool> isMerger) =>
        strain with { Live = [.. strain.Live.SelectMany(live => Gate(strain, live, isMerger)).Where(live => !live.IsEmpty)] };

    /// <summary>Whether it has nothing to gate.</summary>
    public static bool IsQuiet(WhitenedStrain strain) => IsUnder(LoudSigma, strain.Samples);

    /// <summary>Gates one stretch of data, and gives the parts of it that are still live.</summary>
    private static List<SampleRange> Gate(WhitenedStrain strain, SampleRange live, Func<double, bool> isMerger)
    {
        int near = (int)(NearSeconds * strain.RateHz);
        List<SampleRange> left = [live];
        for (int index = (int)live.Start; index < live.End; index++)
        {
            if (Math.Abs(strain.Samples[index]) <= LoudSigma)
            {
                continue;
            }

            int peak = Climb(strain.Samples.AsSpan(..(int)live.End), index, near);
            if (!isMerger(strain.SecondsAt(peak)) && !TryFill(strain, index, peak, live))
            {
                SampleRange blanked = Blank(strain, index, left[^1]);
                if (blanked.Length > LongestLiveBlankSeconds * strain.RateHz)
                {
                    left[^1] = left[^1] with { End = blanked.Start };
                    left.Add(live with { Start = blanked.End });
                }
            }

            index = peak + near;
        }

        return left;
    }

    /// <summary>The first sample from some index on that has none louder soon after it.</summary>
    private static int Climb(ReadOnlySpan<float> samples, int peak, int near)
    {
        for (int index = peak; index < Math.Min(samples.Length, peak + near); index++)
        {
            peak = Math.Abs(samples[index]) > Math.Abs(samples[peak]) ? index : peak;
        }

        return peak;
    }

    private static bool TryFill(WhitenedStrain strain, int firstLoud, int peak, SampleRange live)
    {
        int near = (int)(NearSeconds * strain.RateHz);
        int edge = (int)(EdgeSeconds * strain.RateHz);
        foreach (double seconds in HoleSeconds)
        {
            int length = (int)(seconds * strain.RateHz);
            int start = peak - (length / 2);
            if (start < live.Start || start + length + near > live.End)
            {
                return false;
            }

            Span<float> before = strain.Samples.AsSpan((int)Math.Max(live.Start, start - edge)..start);
            Span<float> reached = strain.Samples.AsSpan(start..(int)Math.Min(live.End, start + length + strain.Kernel.Length));
            float[] filled = Filled(reached, length, strain.Kernel);
            float limit = seconds < HoleSeconds[^1] ? QuietSigma : LoudSigma;
            bool hasQuietEdges = IsUnder(limit, before) && IsUnder(limit, filled.AsSpan(..(length + edge)));
            if (firstLoud >= start && hasQuietEdges && IsUnder(LoudSigma, filled.AsSpan(..(length + near))))
            {
                filled.CopyTo(reached);
                return true;
            }
        }

        return false;
    }

    private static bool IsUnder(float limit, ReadOnlySpan<float> samples) =>
        samples.IsEmpty || Math.Abs(TensorPrimitives.MaxMagnitude(samples)) <= limit;

    /// <summary>Whitened samples, less the closest thing to them that raw strain in a hole at their start can make.</summary>
    private static float[] Filled(ReadOnlySpan<float> reached, int holeLength, double[] kernel)
    {
        double[] rest = new double[holeLength + kernel.Length];
        TensorPrimitives.ConvertChecked<float, double>(reached, rest);
        double[] lags = new double[holeLength];
        double[] overlaps = new double[holeLength];
        for (int i = 0; i < holeLength; i++)
        {
            lags[i] = FixedOrder.Dot(kernel.AsSpan(i), kernel);
            overlaps[i] = FixedOrder.Dot(kernel, rest.AsSpan(i));
        }

        lags[0] *= 1 + Ridge;
        double[] glitch = Toeplitz.Solve(lags, overlaps);
        for (int i = 0; i < holeLength; i++)
        {
            Span<double> ringing = rest.AsSpan(i, kernel.Length);
            TensorPrimitives.MultiplyAdd(kernel, -glitch[i], ringing, ringing);
        }

        return [.. rest.Take(reached.Length).Select(sample => (float)sample)];
    }

    /// <summary>
    /// For what is too long or too near a gap to fill: zeros from just before it until the strain is quiet again.
    /// </summary>
    private static SampleRange Blank(WhitenedStrain strain, int firstLoud, SampleRange live)
    {
        int near = (int)(NearSeconds * strain.RateHz);
        int start = (int)Math.Max(live.Start, firstLoud - (near / 2));
        int lastLoud = firstLoud;
        int end = firstLoud;
        for (; end < Math.Min(live.End, lastLoud + near); end++)
        {
            lastLoud = Math.Abs(strain.Samples[end]) > QuietSigma ? end : lastLoud;
        }

        // Gaps start and end on the stream's clock, which may have half the rate.
        (start, end) = (start - (start % 2), (int)Math.Min(live.End, end + (end % 2)));
        start = (int)Math.Max(live.Start, start);
        strain.Samples.AsSpan(start..end).Clear();
        return new SampleRange(start, end);
    }
}
