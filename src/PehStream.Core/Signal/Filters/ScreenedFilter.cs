using System.Runtime.CompilerServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Signal.Filters;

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

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal sealed override LoudestWindow? FindLoudest(ReadOnlySpan<float> samples, double thresholdSnr)
    {
        int windows = samples.Length - WindowSamples + 1;
        if (windows < FewestScreened)
        {
            return base.FindLoudest(samples, thresholdSnr);
        }

        int screened = windows - (windows % Lanes512.Count);
        Span<float> sums = Scratch.Align(stackalloc float[SampleClock.SliceSamples + Scratch.Slack], screened);
        (float lowest, float highest) = Screen(samples, sums);
        float error = RelativeError * (1 + Math.Max(highest, -lowest));
        if (!float.IsFinite(error))
        {
            return base.FindLoudest(samples, thresholdSnr);
        }

        LoudestWindow? loudest = null;
        if (highest + error > SumAt(thresholdSnr))
        {
            for (int start = 0; start < sums.Length; start++)
            {
                if (sums[start] >= highest - error)
                {
                    KeepIfLouder(samples, start, thresholdSnr, ref loudest);
                }
            }
        }

        for (int start = screened; start < windows; start++)
        {
            KeepIfLouder(samples, start, thresholdSnr, ref loudest);
        }

        return loudest;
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
}
