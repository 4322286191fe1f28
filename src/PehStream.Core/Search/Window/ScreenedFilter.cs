using System.Runtime.CompilerServices;
using PehStream.Core.Signal.Filters;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>
/// A filter whose score rises with a sum over the window. Vectors screen all windows in float; only those within rounding
/// error of the best are scored exactly, so the result is that of the plain search, at any vector width.
/// </summary>
internal abstract class ScreenedFilter(int windowSamples, VectorWidth width) : WindowFilter(windowSamples)
{
    /// <summary>Several times the worst drift of a running float sum over a slice, relative to the largest sum.</summary>
    private const float RelativeError = 2e-4f;

    /// <summary>Fewer windows than two of the widest vectors are not worth screening.</summary>
    private const int FewestScreened = 32;

    /// <summary>The quick range needs long quarters to be quick.</summary>
    private const int FewestForQuickRange = 256;

    /// <summary>And it needs a window as long as a group of lanes to be safe.</summary>
    private const int ShortestQuickWindow = 4;

    /// <summary>A bound that is cheaper than the sums in float, if the filter has one.</summary>
    public IWindowScreen? FirstScreen { get; protected init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal sealed override LoudestWindow? FindLoudest(ReadOnlySpan<float> samples, double thresholdSnr)
    {
        int windows = samples.Length - WindowSamples + 1;
        if (windows < FewestScreened)
        {
            return base.FindLoudest(samples, thresholdSnr);
        }

        if (windows >= IWindowScreen.FewestWindows && TryFindAmongSurvivors(samples, thresholdSnr, out LoudestWindow? loudest))
        {
            return loudest;
        }

        bool suitsQuickRange = windows >= FewestForQuickRange && WindowSamples >= ShortestQuickWindow;
        if (suitsQuickRange && QuickRange(samples) is { } range && IsBelow(range, thresholdSnr))
        {
            return null;
        }

        return Locate(samples, windows, thresholdSnr);
    }

    /// <summary>Fills in the sums of 32 to 2048 windows, a multiple of 16, and gives their range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Lowest, float Highest) Screen(ReadOnlySpan<float> samples, Span<float> sums) => width switch
    {
        VectorWidth.Bits512 => Sum<Lanes512>(samples, sums),
        VectorWidth.Bits256 => Sum<Lanes256>(samples, sums),
        _ => Sum<Lanes128>(samples, sums),
    };

    /// <summary>The sum of a window that has this score.</summary>
    public abstract double SumAt(double snr);

    /// <summary>The inverse of <see cref="SumAt"/>.</summary>
    public abstract double SnrAt(double sum);

    /// <summary>Fills in the sum of each window. The range is not finite if a sum overflowed.</summary>
    protected abstract (float Lowest, float Highest) Sum<T>(ReadOnlySpan<float> samples, Span<float> sums)
        where T : struct, ILanes<T>;

    /// <summary>The range of the sums, if the filter has a way to it that is quicker than making them.</summary>
    protected virtual (float Lowest, float Highest)? QuickRange<T>(ReadOnlySpan<float> samples)
        where T : struct, ILanes<T> => null;

    private static float Error((float Lowest, float Highest) range) =>
        RelativeError * (1 + Math.Max(range.Highest, -range.Lowest));

    /// <summary>The whole search, if the filter has a <see cref="FirstScreen"/> and few windows survive it.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFindAmongSurvivors(ReadOnlySpan<float> samples, double thresholdSnr, out LoudestWindow? loudest)
    {
        loudest = null;
        Span<int> starts = stackalloc int[IWindowScreen.MostSurvivors];
        if (FirstScreen?.FindSurvivors(samples, thresholdSnr, starts) is not { } count)
        {
            return false;
        }

        foreach (int start in starts[..count])
        {
            KeepIfLouder(samples, start, thresholdSnr, ref loudest);
        }

        return true;
    }

    /// <summary>Whether no window can pass a threshold, even with the error of its sum. It is false after an overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBelow((float Lowest, float Highest) range, double thresholdSnr) =>
        range.Highest + Error(range) <= SumAt(thresholdSnr);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float Lowest, float Highest)? QuickRange(ReadOnlySpan<float> samples) => width switch
    {
        VectorWidth.Bits512 => QuickRange<Lanes512>(samples),
        VectorWidth.Bits256 => QuickRange<Lanes256>(samples),
        _ => QuickRange<Lanes128>(samples),
    };

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LoudestWindow? Locate(ReadOnlySpan<float> samples, int windows, double thresholdSnr)
    {
        int screened = windows - (windows % Lanes512.Count);
        Span<float> sums = Scratch.Align(stackalloc float[SampleClock.SliceSamples + Scratch.Slack], screened);
        (float Lowest, float Highest) range = Screen(samples, sums);
        float error = Error(range);
        if (!float.IsFinite(error))
        {
            return base.FindLoudest(samples, thresholdSnr);
        }

        LoudestWindow? loudest = null;
        if (!IsBelow(range, thresholdSnr))
        {
            float leastRival = range.Highest - error;
            for (int start = 0; start < sums.Length; start++)
            {
                if (sums[start] >= leastRival)
                {
                    KeepIfLouder(samples, start, thresholdSnr, ref loudest);
                }
            }
        }

        // The last few windows fill no whole vector, and were not screened.
        for (int start = screened; start < windows; start++)
        {
            KeepIfLouder(samples, start, thresholdSnr, ref loudest);
        }

        return loudest;
    }
}
