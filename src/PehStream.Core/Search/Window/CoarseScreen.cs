using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>
/// Rules out most windows of a weighted filter by rough sums: of the large weights alone and, if the shape is smooth, of every
/// second window alone. A score is at most the rough sum of its window, or the mean of those on either side, plus what the
/// weights left out could make of the largest sample.
/// </summary>
internal sealed class CoarseScreen
{
    /// <summary>With more windows than this left, it is quicker to sum them all in float than to score these.</summary>
    public const int MostSurvivors = 96;

    /// <summary>Fewer windows than this leave each lane too short a stretch.</summary>
    public const int FewestWindows = 256;

    /// <summary>The error allowed, over the largest sample. It is about 0.9 sigma in noise, which few windows survive.</summary>
    private const double MostError = 0.28;

    /// <summary>Twice the relative error of one operation in float.</summary>
    private const double Rounding = 1.0 / (1 << 23);

    /// <summary>No sum of samples up to this overflows.</summary>
    private const float LargestSample = 1e30f;

    /// <summary>Enough vectors of sums at a time to hide the latency of the additions.</summary>
    private const int SumsAtOnce = 8;

    private readonly int _windowSamples;
    private readonly VectorWidth _width;

    /// <summary>From one window that is summed to the next: 1 or 2.</summary>
    private readonly int _step;
    private readonly int _firstTap;
    private readonly float[] _taps;

    /// <summary>The most by which a score can exceed the rough sums, over the largest sample of its window.</summary>
    private readonly float _error;

    public CoarseScreen(double[] weights, VectorWidth width)
    {
        _windowSamples = weights.Length;
        _width = width;

        // The first and last weights are left out at a step of 2, so that the sums on either side stay within the window.
        _step = weights.Length > 2 && Error(weights, 1, weights.Length - 1, step: 2) <= MostError ? 2 : 1;
        int first = _step - 1;
        int end = weights.Length - first;
        while (end - first > 1)
        {
            (int First, int End) fewer =
                Math.Abs(weights[first]) < Math.Abs(weights[end - 1]) ? (first + 1, end) : (first, end - 1);
            if (Error(weights, fewer.First, fewer.End, _step) > MostError)
            {
                break;
            }

            (first, end) = fewer;
        }

        _firstTap = first;
        _taps = Array.ConvertAll(weights[first..end], weight => (float)weight);

        // Each addition rounds, and so do the weights, the products, this error and the limit that is made of it.
        const int OtherRoundings = 8;
        double rounding = (_taps.Length + OtherRoundings) * Rounding * weights.Sum(Math.Abs);
        _error = (float)(Error(weights, first, end, _step) + rounding);
    }

    /// <summary>
    /// Lists in order, some twice, the starts of the windows that may score above a threshold, and counts them. It gives null
    /// if they do not fit. The samples hold from <see cref="FewestWindows"/> to a slice's worth of windows.
    /// </summary>
    public int? FindSurvivors(ReadOnlySpan<float> samples, double thresholdSnr, Span<int> starts) => _width switch
    {
        VectorWidth.Bits512 => FindSurvivors<Lanes512>(samples, thresholdSnr, starts),
        VectorWidth.Bits256 => FindSurvivors<Lanes256>(samples, thresholdSnr, starts),
        _ => FindSurvivors<Lanes128>(samples, thresholdSnr, starts),
    };

    /// <summary>The summed size of the differences between the weights and those that the rough sums give a window.</summary>
    private static double Error(double[] weights, int first, int end, int step)
    {
        double Kept(int i) => i >= first && i < end ? weights[i] : 0;
        double summed = 0;
        double between = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            summed += Math.Abs(weights[i] - Kept(i));
            between += Math.Abs(weights[i] - ((Kept(i - 1) + Kept(i + 1)) / 2));
        }

        return step == 1 ? summed : Math.Max(summed, between);
    }

    /// <summary>Copies each lane's stretch of the samples into a column, and notes the size of its largest sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose<T>(ReadOnlySpan<float> samples, ReadOnlySpan<int> origins, Span<float> rows, Span<float> peaks)
        where T : struct, ILanes<T>
    {
        int length = rows.Length / T.Count;
        for (int lane = 0; lane < T.Count; lane += Lanes128.Count)
        {
            ref readonly float first = ref samples.Slice(origins[lane], length)[0];
            ref readonly float second = ref samples.Slice(origins[lane + 1], length)[0];
            ref readonly float third = ref samples.Slice(origins[lane + 2], length)[0];
            ref readonly float fourth = ref samples.Slice(origins[lane + 3], length)[0];
            ref float column = ref rows[lane];
            var peak = Lanes128.Of(0);

            // The last four rows may overlap those before them.
            nint last = length - Lanes128.Count;
            for (nint next = 0; next < length; next += Lanes128.Count)
            {
                // The next slice is likely to follow, and four short stretches at once are a pattern that hardware misses.
                Cache.Prefetch(in first, SampleClock.SliceSamples + (Lanes128.Count * next));
                nint i = Math.Min(next, last);
                (Lanes128 a, Lanes128 b) = Lanes128.Load(in first, i).Zip(Lanes128.Load(in third, i));
                (Lanes128 c, Lanes128 d) = Lanes128.Load(in second, i).Zip(Lanes128.Load(in fourth, i));
                (Lanes128 row1, Lanes128 row2) = a.Zip(c);
                (Lanes128 row3, Lanes128 row4) = b.Zip(d);
                ref float row = ref Unsafe.Add(ref column, i * T.Count);
                row1.Store(ref row, 0);
                row2.Store(ref row, T.Count);
                row3.Store(ref row, 2 * T.Count);
                row4.Store(ref row, 3 * T.Count);
                peak = peak.Max(Size(row1).Max(Size(row2)).Max(Size(row3).Max(Size(row4))));
            }

            peak.Store(ref peaks[lane], 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes128 Size(Lanes128 lanes) => new(Vector128.Abs(lanes.Vector));

    /// <summary>
    /// Each lane slides along a stretch of its own, so that every load is aligned. It sums windows 1, 1 + step and so on, and
    /// its peak covers windows 0 to the stretch's length. That last one is the next lane's first, or lies in its stretch.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? FindSurvivors<T>(ReadOnlySpan<float> samples, double thresholdSnr, Span<int> starts)
        where T : struct, ILanes<T>
    {
        int lastStart = samples.Length - _windowSamples;
        int block = SumsAtOnce * _step;
        int stretch = (lastStart + (T.Count * block) - 1) / (T.Count * block) * block;
        Span<int> origins = stackalloc int[T.Count];
        for (int lane = 0; lane < origins.Length; lane++)
        {
            origins[lane] = Math.Min(lane * stretch, lastStart - stretch);
        }

        int floats = (stretch + _windowSamples) * T.Count;
        Span<float> rows = Scratch.Align(stackalloc float[floats + Scratch.Slack], floats);
        Span<float> peaks = stackalloc float[T.Count];
        Transpose<T>(samples, origins, rows, peaks);
        T peak = T.Load(in peaks[0], 0);
        if (peak.AnyAbove(T.Of(LargestSample)))
        {
            return null;
        }

        // Lowered for its own rounding and the limit's, and for products that underflow.
        float threshold = (float)(thresholdSnr - (2 * Rounding * (1 + Math.Abs(thresholdSnr))));
        Span<float> limits = stackalloc float[T.Count];
        (T.Of(threshold) - (T.Of(_error) * peak)).Store(ref limits[0], 0);

        // The windows at the ends have no sum on one side.
        starts[0] = 0;
        starts[1] = lastStart;
        int count = 2;
        Span<float> sums = Scratch.Align(stackalloc float[(SumsAtOnce * T.Count) + Scratch.Slack], SumsAtOnce * T.Count);
        for (int at = 1; at <= stretch; at += block)
        {
            at = NextAbove<T>(rows, at, stretch, limits, sums);
            for (int i = 0; at <= stretch && i < sums.Length; i++)
            {
                (int row, int lane) = Math.DivRem(i, T.Count);
                if (sums[i] > limits[lane])
                {
                    int middle = origins[lane] + at + (row * _step);
                    for (int start = middle - _step + 1; start < middle + _step; start++)
                    {
                        if (count == starts.Length)
                        {
                            return null;
                        }

                        starts[count++] = start;
                    }
                }
            }
        }

        starts[..count].Sort();
        return count;
    }

    /// <summary>Finds the next block of windows with a sum above its limit, and keeps its sums. Or it passes the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NextAbove<T>(ReadOnlySpan<float> rows, int at, int last, ReadOnlySpan<float> limits, Span<float> sums)
        where T : struct, ILanes<T>
    {
        T limit = T.Load(in limits[0], 0);
        nint stride = _step * T.Count;
        for (; at <= last; at += SumsAtOnce * _step)
        {
            ref float near = ref Unsafe.Add(ref MemoryMarshal.GetReference(rows), (at + _firstTap) * T.Count);
            ref float far = ref Unsafe.Add(ref near, 4 * stride);
            T a = T.Of(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
            foreach (float tap in _taps)
            {
                T weight = T.Of(tap);
                a = a.AddProductEstimate(weight, in near, 0);
                b = b.AddProductEstimate(weight, in near, stride);
                c = c.AddProductEstimate(weight, in near, 2 * stride);
                d = d.AddProductEstimate(weight, in near, 3 * stride);
                e = e.AddProductEstimate(weight, in far, 0);
                f = f.AddProductEstimate(weight, in far, stride);
                g = g.AddProductEstimate(weight, in far, 2 * stride);
                h = h.AddProductEstimate(weight, in far, 3 * stride);
                near = ref Unsafe.Add(ref near, T.Count);
                far = ref Unsafe.Add(ref far, T.Count);
            }

            if (a.Max(b).Max(c.Max(d)).Max(e.Max(f).Max(g.Max(h))).AnyAbove(limit))
            {
                ref float sum = ref sums[0];
                a.Store(ref sum, 0);
                b.Store(ref sum, T.Count);
                c.Store(ref sum, 2 * T.Count);
                d.Store(ref sum, 3 * T.Count);
                e.Store(ref sum, 4 * T.Count);
                f.Store(ref sum, 5 * T.Count);
                g.Store(ref sum, 6 * T.Count);
                h.Store(ref sum, 7 * T.Count);
                break;
            }
        }

        return at;
    }
}
