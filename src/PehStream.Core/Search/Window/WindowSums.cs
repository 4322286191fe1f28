using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>The kernels that sum every window of a slice.</summary>
internal static class WindowSums
{
    /// <summary>
    /// The range of the plain sums, without the sums themselves and at a cost that does not depend on the window's length.
    /// Four quarters of the samples slide side by side, a lane each, which turns the running sum into whole-vector steps.
    /// The lowest is that of every fourth sum, which is enough to scale the error if the window has four samples or more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Lowest, float Highest) SlidingRange<T>(ReadOnlySpan<float> samples, int window)
        where T : struct, ILanes<T>
    {
        // Each quarter is a whole number of vectors long, so the last overlaps the third.
        int steps = samples.Length - window;
        int vectorsPerQuarter = (steps + (4 * T.Count) - 1) / (4 * T.Count);
        int length = vectorsPerQuarter * T.Count;
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 3 * length);
        nint second = length;
        nint third = 2 * length;
        nint fourth = steps - length;

        ref float leaving = ref MemoryMarshal.GetReference(samples);
        ref float entering = ref Unsafe.Add(ref leaving, window);
        T start = T.OfGroup(
            Vector128.Create(
                Sum(samples[..window]),
                Sum(samples.Slice(length, window)),
                Sum(samples.Slice(2 * length, window)),
                Sum(samples.Slice(steps - length, window))));
        T lowest = start;
        T highest = start;
        for (nint i = 0; i < length; i += T.Count)
        {
            // After the two zips, each vector holds one of four successive changes, for every quarter and group.
            (T a, T b) = Change<T>(ref entering, ref leaving, i).Zip(Change<T>(ref entering, ref leaving, i + third));
            (T c, T d) = Change<T>(ref entering, ref leaving, i + second).Zip(Change<T>(ref entering, ref leaving, i + fourth));
            (T change1, T change2) = a.Zip(c);
            (T change3, T change4) = b.Zip(d);

            T lastTwo = change4 + change3;
            T lastThree = lastTwo + change2;
            T gained = (lastThree + change1).RunningGroups();
            T end = start + gained;

            // The highest of the four sums is the last, with the steps that led down to it taken back.
            T deepestFall = T.Of(0).Min(change4).Min(lastTwo.Min(lastThree));
            highest = highest.Max(end - deepestFall);
            lowest = lowest.Min(end);
            start += gained.LastGroup();
        }

        return Range(lowest, highest, start);
    }

    /// <summary>The plain sums themselves, which only the rare slice near the threshold needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Lowest, float Highest) Sliding(ReadOnlySpan<float> samples, int window, Span<float> sums)
    {
        ReadOnlySpan<float> entering = samples.Slice(window, sums.Length - 1);
        ReadOnlySpan<float> leaving = samples[..entering.Length];
        float running = Sum(samples[..window]);
        float lowest = running;
        float highest = running;
        sums[0] = running;
        for (int i = 0; i < entering.Length; i++)
        {
            running += entering[i] - leaving[i];
            sums[i + 1] = running;
            lowest = float.MinNative(lowest, running);
            highest = float.MaxNative(highest, running);
        }

        return (lowest, NaNIfOverflowed(highest, running));
    }

    /// <summary>Sums with a weight for each sample of the window. Their number is a multiple of the widest vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Lowest, float Highest) Weighted<T>(
        ReadOnlySpan<float> samples, ReadOnlySpan<float> weights, Span<float> sums)
        where T : struct, ILanes<T>
    {
        CheckLengths<T>(samples, weights.Length, sums);
        ref float sample = ref MemoryMarshal.GetReference(samples);
        ref float sum = ref MemoryMarshal.GetReference(sums);
        T lowest = T.Of(float.MaxValue);
        T highest = T.Of(float.MinValue);
        T total = T.Of(0);

        // Four vectors at a time hide the latency of the additions. The last group may overlap the one before it.
        nint stride = sums.Length >= 4 * T.Count ? T.Count : 0;
        nint group = (3 * stride) + T.Count;
        for (nint next = 0; next < sums.Length; next += group)
        {
            nint i = Math.Min(next, sums.Length - group);
            T a = T.Of(0);
            T b = a;
            T c = a;
            T d = a;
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

    /// <summary>What the windows that start at i and after gain by moving one sample on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Change<T>(ref float entering, ref float leaving, nint i)
        where T : struct, ILanes<T> => T.Load(in entering, i) - T.Load(in leaving, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Sum(ReadOnlySpan<float> samples)
    {
        Vector128<float> fours = Vector128<float>.Zero;
        foreach (Vector128<float> four in MemoryMarshal.Cast<float, Vector128<float>>(samples))
        {
            fours += four;
        }

        float sum = Vector128.Sum(fours);
        foreach (float sample in samples[^(samples.Length % 4)..])
        {
            sum += sample;
        }

        return sum;
    }

    /// <summary>Reduces the lanes. The total is a sum that any overflow has reached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float Lowest, float Highest) Range<T>(T lowest, T highest, T total)
        where T : struct, ILanes<T> =>
        (lowest.Smallest(), NaNIfOverflowed(highest.Largest(), total.Total()));

    /// <summary>A hardware minimum or maximum may drop a NaN. Zero times a total is NaN unless that total is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float NaNIfOverflowed(float value, float total) => value + (0 * total);

    private static void CheckLengths<T>(ReadOnlySpan<float> samples, int window, Span<float> sums)
        where T : struct, ILanes<T>
    {
        if (sums.Length < 2 * T.Count || sums.Length % T.Count != 0 || sums.Length > samples.Length - window + 1)
        {
            throw new ArgumentException(
                "The sums must be two or more whole vectors of windows that lie in the samples.", nameof(sums));
        }
    }
}
