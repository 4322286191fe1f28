using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Signal.Filters;

/// <summary>The vector kernels that sum every window of a slice. The number of sums is a multiple of the widest vector.</summary>
internal static class WindowSums
{
    /// <summary>Plain sums, at a cost that does not depend on the window's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Lowest, float Highest) Sliding<T>(ReadOnlySpan<float> samples, int window, Span<float> sums)
        where T : struct, ILanes<T>
    {
        CheckLengths<T>(samples, window, sums);
        ref float leaving = ref MemoryMarshal.GetReference(samples);
        ref float entering = ref Unsafe.Add(ref leaving, window);
        ref float sum = ref MemoryMarshal.GetReference(sums);

        T running = T.Load(in leaving, 0);
        for (nint k = 1; k < window; k++)
        {
            running += T.Load(in leaving, k);
        }

        running.Store(ref sum, 0);
        T lowest = running, highest = running;
        T change = Change<T>(ref entering, ref leaving, 0);
        nint last = sums.Length - T.Count;
        for (nint i = T.Count; i < last; i += T.Count)
        {
            T nextChange = Change<T>(ref entering, ref leaving, i);
            running += change.SumEverySecond(nextChange);
            running.Store(ref sum, i);
            lowest = lowest.Min(running);
            highest = highest.Max(running);
            change = nextChange;
        }

        // A whole vector of changes after the last step would lie beyond the samples.
        for (nint i = last - T.Count; i < last; i += 2)
        {
            running += Change<T>(ref entering, ref leaving, i);
        }

        running.Store(ref sum, last);
        return Range(lowest.Min(running), highest.Max(running), running);
    }

    /// <summary>Sums with a weight for each sample of the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Lowest, float Highest) Weighted<T>(ReadOnlySpan<float> samples, ReadOnlySpan<float> weights, Span<float> sums)
        where T : struct, ILanes<T>
    {
        CheckLengths<T>(samples, weights.Length, sums);
        ref float sample = ref MemoryMarshal.GetReference(samples);
        ref float sum = ref MemoryMarshal.GetReference(sums);
        T lowest = T.Of(float.MaxValue), highest = T.Of(float.MinValue), total = T.Of(0);

        // Four vectors at a time hide the latency of the additions. The last group may overlap the one before it.
        nint stride = sums.Length >= 4 * T.Count ? T.Count : 0;
        nint group = (3 * stride) + T.Count;
        for (nint next = 0; next < sums.Length; next += group)
        {
            nint i = Math.Min(next, sums.Length - group);
            T a = T.Of(0), b = a, c = a, d = a;
            ref float tap = ref Unsafe.Add(ref sample, i);
            foreach (float value in weights)
            {
                T weight = T.Of(value);
                a += weight * T.Load(in tap, 0);
                b += weight * T.Load(in tap, stride);
                c += weight * T.Load(in tap, 2 * stride);
                d += weight * T.Load(in tap, 3 * stride);
                tap = ref Unsafe.Add(ref tap, 1);
            }

            a.Store(ref sum, i);
            b.Store(ref sum, i + stride);
            c.Store(ref sum, i + (2 * stride));
            d.Store(ref sum, i + (3 * stride));
            lowest = lowest.Min(a.Min(b).Min(c.Min(d)));
            highest = highest.Max(a.Max(b).Max(c.Max(d)));
            total += a + b + (c + d);
        }

        return Range(lowest, highest, total);
    }

    /// <summary>What the windows that start at i and after gain by moving two samples on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Change<T>(ref float entering, ref float leaving, nint i)
        where T : struct, ILanes<T> =>
        T.Load(in entering, i) - T.Load(in leaving, i) + (T.Load(in entering, i + 1) - T.Load(in leaving, i + 1));

    /// <summary>Reduces the lanes. The witness carries any overflow, which a hardware minimum or maximum may drop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float Lowest, float Highest) Range<T>(T lowest, T highest, T witness)
        where T : struct, ILanes<T> =>
        (lowest.Smallest(), highest.Largest() + (0 * witness.Total()));

    private static void CheckLengths<T>(ReadOnlySpan<float> samples, int window, Span<float> sums)
        where T : struct, ILanes<T>
    {
        if (sums.Length < 2 * T.Count || sums.Length % T.Count != 0 || sums.Length > samples.Length - window + 1)
        {
            throw new ArgumentException("The sums must be two or more whole vectors of windows that lie in the samples.", nameof(sums));
        }
    }
}
