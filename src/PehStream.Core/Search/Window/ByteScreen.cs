using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>
/// Screens a weighted filter with its samples and its large weights rounded to bytes, four times as many to a vector as floats.
/// A score is at most that rough sum, plus what the rounding of the samples and of the weights could hide.
/// </summary>
internal sealed class ByteScreen : IWindowScreen
{
    /// <summary>Bytes then reach to 7.9 sigma. A slice with a sample beyond that is rare, and is not screened.</summary>
    private const float StepsPerSigma = 16;

    /// <summary>The byte of a sample of 0.</summary>
    private const int Zero = 128;

    /// <summary>Half a step, and a little for the rounding of floats.</summary>
    private const double SampleErrorSteps = 0.501;

    /// <summary>With weights that are further off than this, too many windows of noise would survive.</summary>
    private const double MostWeightError = 0.35;

    private readonly int _windowSamples;
    private readonly ByteWeights _weights;
    private readonly double _weightSizes;

    /// <summary>For each pair of bytes, the taps of a window that starts on a pair, and of one a byte later.</summary>
    private readonly (Vector<short> Even, Vector<short> Odd)[] _tapPairs;

    /// <summary>Takes away what <see cref="Zero"/> adds to a sum. Sums wrap around on the way, and come out right.</summary>
    private readonly short _emptySum;

    private ByteScreen(double[] weights, ByteWeights rounded)
    {
        _windowSamples = weights.Length;
        _weights = rounded;
        _weightSizes = weights.Sum(Math.Abs);
        _emptySum = unchecked((short)(-Zero * rounded.Taps.Sum(tap => tap)));
        int pairs = (rounded.Taps.Length / 2) + 1;
        _tapPairs = [.. Enumerable.Range(0, pairs).Select(pair => (TapPair(2 * pair), TapPair((2 * pair) - 1)))];
    }

    /// <summary>Two vectors of bytes at a time give four independent sums.</summary>
    private static int WindowsAtOnce => 2 * Vector<byte>.Count;

    /// <summary>Null if the weights are too many for bytes to hold them well.</summary>
    public static ByteScreen? For(double[] weights)
    {
        var rounded = ByteWeights.Of(weights);
        return rounded.Error <= MostWeightError ? new ByteScreen(weights, rounded) : null;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? FindSurvivors(ReadOnlySpan<float> samples, double thresholdSnr, Span<int> starts)
    {
        // The sums of the last vector run past the last window, into bytes that may hold anything.
        int length = samples.Length + (2 * WindowsAtOnce);
        int floats = (length / sizeof(float)) + 1;
        Span<byte> bytes = MemoryMarshal.AsBytes(Scratch.Align(stackalloc float[floats + Scratch.Slack], floats));
        if (Quantize(samples, bytes) is not { } peakSteps)
        {
            return null;
        }

        double hiddenSteps = (_weights.Error * peakSteps) + (_weightSizes * SampleErrorSteps);
        double limit = Math.Floor(_weights.Scale * ((StepsPerSigma * thresholdSnr) - hiddenSteps));
        int windows = samples.Length - _windowSamples + 1;
        return ListAbove(bytes, windows, (short)Math.Clamp(limit, short.MinValue, short.MaxValue), starts);
    }

    /// <summary>Rounds the samples to bytes, and gives the size of the largest, unless one was out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int? Quantize(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        var scale = Vector.Create(StepsPerSigma);
        var shift = Vector.Create(Zero + 0.5f);
        var lowest = Vector.Create((byte)Zero);
        Vector<byte> highest = lowest;

        // The last vector may overlap the one before it.
        int last = samples.Length - Vector<byte>.Count;
        for (int next = 0; next < samples.Length; next += Vector<byte>.Count)
        {
            int i = Math.Min(next, last);
            Vector<byte> rounded = ByteLanes.Quantize(in samples[i], scale, shift);
            rounded.StoreUnsafe(ref bytes[i]);
            lowest = Vector.Min(lowest, rounded);
            highest = Vector.Max(highest, rounded);
        }

        // The complement of a low byte is as far above the middle as that was below it, less one.
        Vector<byte> furthest = Vector.Max(highest, ~lowest);
        int peak = 0;
        for (int step = Zero / 2; step > 0; step /= 2)
        {
            peak += Vector.GreaterThanOrEqualAny(furthest, Vector.Create((byte)(Zero + peak + step))) ? step : 0;
        }

        return Zero + peak == byte.MaxValue ? null : peak + 1;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? ListAbove(ReadOnlySpan<byte> bytes, int windows, short limit, Span<int> starts)
    {
        Span<short> sums = stackalloc short[WindowsAtOnce];
        int count = 0;
        int first = NextAbove(bytes, 0, windows, limit, sums);
        while (first < windows)
        {
            for (int i = 0; i < Math.Min(WindowsAtOnce, windows - first); i++)
            {
                // The sums of the even windows come first, and then those of the odd ones.
                if (sums[(i / 2) + (i % 2 * Vector<byte>.Count)] > limit)
                {
                    if (count == starts.Length)
                    {
                        return null;
                    }

                    starts[count++] = first + i;
                }
            }

            first = NextAbove(bytes, first + WindowsAtOnce, windows, limit, sums);
        }

        return count;
    }

    /// <summary>Finds the next group of windows with a sum above the limit, and keeps its sums. Or it passes the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int NextAbove(ReadOnlySpan<byte> bytes, int first, int windows, short limit, Span<short> sums)
    {
        var limits = Vector.Create(limit);
        var empty = Vector.Create(_emptySum);
        ReadOnlySpan<(Vector<short> Even, Vector<short> Odd)> tapPairs = _tapPairs;
        ref byte firstTap = ref Unsafe.Add(ref MemoryMarshal.GetReference(bytes), _weights.FirstTap);
        for (; first < windows; first += WindowsAtOnce)
        {
            ref byte pair = ref Unsafe.Add(ref firstTap, first);
            Vector<short> nearEven = empty, nearOdd = empty, farEven = empty, farOdd = empty;
            foreach (ref readonly (Vector<short> Even, Vector<short> Odd) taps in tapPairs)
            {
                Vector<byte> near = Vector.LoadUnsafe(in pair);
                Vector<byte> far = Vector.LoadUnsafe(in pair, (nuint)Vector<byte>.Count);
                Vector<short> even = taps.Even;
                Vector<short> odd = taps.Odd;
                nearEven += ByteLanes.WeighPairs(near, even);
                nearOdd += ByteLanes.WeighPairs(near, odd);
                farEven += ByteLanes.WeighPairs(far, even);
                farOdd += ByteLanes.WeighPairs(far, odd);
                pair = ref Unsafe.Add(ref pair, 2);
            }

            if (Vector.GreaterThanAny(Vector.Max(Vector.Max(nearEven, nearOdd), Vector.Max(farEven, farOdd)), limits))
            {
                nearEven.CopyTo(sums);
                farEven.CopyTo(sums[Vector<short>.Count..]);
                nearOdd.CopyTo(sums[(2 * Vector<short>.Count)..]);
                farOdd.CopyTo(sums[(3 * Vector<short>.Count)..]);
                break;
            }
        }

        return first;
    }

    /// <summary>Two neighbouring taps in each 16-bit lane. Those beyond the ends are 0.</summary>
    private Vector<short> TapPair(int first)
    {
        sbyte[] pair = [_weights.Taps.ElementAtOrDefault(first), _weights.Taps.ElementAtOrDefault(first + 1)];
        return Vector.Create(MemoryMarshal.Cast<sbyte, short>(pair)[0]);
    }
}
