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

    /// <summary>A hole is widened until nothing near it is above this.</summary>
    private const float QuietSigma = 7;

    private const double NearSeconds = 0.5;

    /// <summary>The kernel passes nothing outside the band, so without this the equations would have no one solution.</summary>
    private const double Ridge = 1e-10;

    private static ReadOnlySpan<double> HoleSeconds => [0.25, 0.5, 1, 2];

    /// <param name="strain">Its samples are changed.</param>
    /// <param name="isMerger">Says whether what is loudest at some time must be spared.</param>
    public static void Apply(WhitenedStrain strain, Func<double, bool> isMerger)
    {
        float[] samples = strain.Samples;
        if (Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples)) <= LoudSigma)
        {
            return;
        }

        int near = (int)(NearSeconds * strain.RateHz);
        foreach (SampleRange live in strain.Live)
        {
            for (int index = (int)live.Start; index < live.End; index++)
            {
                if (Math.Abs(samples[index]) > LoudSigma)
                {
                    int peak = Climb(samples.AsSpan(..(int)live.End), index, near);
                    if (!isMerger(strain.SecondsAt(peak)) && !TryFill(strain, index, peak, live))
                    {
                        Blank(strain, index, live);
                    }

                    index = peak + near;
                }
            }
        }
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
        foreach (double seconds in HoleSeconds)
        {
            int length = (int)(seconds * strain.RateHz);
            int start = peak - (length / 2);
            if (start < live.Start || start + length + near > live.End)
            {
                return false;
            }

            Span<float> before = strain.Samples.AsSpan((int)Math.Max(live.Start, start - (length / 2))..start);
            Span<float> reached = strain.Samples.AsSpan(start..(int)Math.Min(live.End, start + length + strain.Kernel.Length));
            float[] filled = Filled(reached, length, strain.Kernel);
            float limit = seconds < HoleSeconds[^1] ? QuietSigma : LoudSigma;
            if (firstLoud >= start && IsUnder(limit, before) && IsUnder(limit, filled.AsSpan(..(length + near))))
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
    private static void Blank(WhitenedStrain strain, int firstLoud, SampleRange live)
    {
        int near = (int)(NearSeconds * strain.RateHz);
        int start = (int)Math.Max(live.Start, firstLoud - (near / 2));
        int lastLoud = firstLoud;
        int end = firstLoud;
        for (; end < Math.Min(live.End, lastLoud + near); end++)
        {
            lastLoud = Math.Abs(strain.Samples[end]) > QuietSigma ? end : lastLoud;
        }

        strain.Samples.AsSpan(start..end).Clear();
    }
}
