using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>
/// Screens the mean filter at the paper's window, which is two blocks of 16 samples. A window that starts in one block holds
/// all of the next, and at each of the 16 places either the first block's sample or the third's. Taking the larger of those
/// bounds 16 windows at once, with no sliding sum. In noise, one block in 400 survives.
/// </summary>
internal sealed class BlockScreen(VectorWidth width) : IWindowScreen
{
    public const int WindowSamples = 2 * Block;

    private const int Block = 16;
    private const int BlocksAtOnce = 4;

    /// <summary>
    /// While no sample is above this, the sizes of the terms of a sum that reaches the limit add up to under 10,000, however
    /// they cancel. Its 31 additions in float are then out by under 0.02.
    /// </summary>
    private const float LargestSample = 100;
    private const double Rounding = 0.05;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? FindSurvivors(ReadOnlySpan<float> samples, double thresholdSnr, Span<int> starts)
    {
        float limit = (float)((thresholdSnr * Math.Sqrt(WindowSamples)) - Rounding);
        if (Math.Abs(limit) > WindowSamples * LargestSample)
        {
            return null;
        }

        return width switch
        {
            VectorWidth.Bits512 => FindSurvivors<Lanes512>(samples, limit, starts),
            VectorWidth.Bits256 => FindSurvivors<Lanes256>(samples, limit, starts),
            _ => FindSurvivors<Lanes128>(samples, limit, starts),
        };
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int? FindSurvivors<T>(ReadOnlySpan<float> samples, float limit, Span<int> starts)
        where T : struct, ILanes<T>
    {
        // There is room for every block of a slice, and for those that the last group repeats.
        Span<int> blocks = stackalloc int[(SampleClock.SliceSamples / Block) + (2 * BlocksAtOnce)];
        if (FindBlocks<T>(samples, limit, blocks) is not { } blockCount)
        {
            return null;
        }

        int count = 0;
        foreach (int block in blocks[..blockCount])
        {
            ReadOnlySpan<float> reach = samples.Slice(block, Block + WindowSamples - 1);
            for (ulong above = WindowsAbove<T>(reach, limit); above != 0; above &= above - 1)
            {
                if (count == starts.Length)
                {
                    return null;
                }

                starts[count++] = block + BitOperations.TrailingZeroCount(above);
            }
        }

        return count;
    }

    /// <summary>Lists the starts of the blocks whose bound is above a limit, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int? FindBlocks<T>(ReadOnlySpan<float> samples, float limit, Span<int> blocks)
        where T : struct, ILanes<T>
    {
        // A bound reads one sample more than its windows hold. So the last block has none, and is always listed.
        int lastBlock = samples.Length - WindowSamples + 1 - Block;
        int lastGroup = lastBlock - (BlocksAtOnce * Block);
        ArgumentOutOfRangeException.ThrowIfNegative(lastGroup);
        T limits = T.Of(limit);
        T peak = T.Of(0);
        int count = 0;
        for (int next = 0; next < lastBlock; next += BlocksAtOnce * Block)
        {
            // The last group of blocks may overlap the one before it. Only the last four lanes hold bounds.
            int group = Math.Min(next, lastGroup);
            T bounds = Bounds(ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), group), ref peak);
            for (ulong above = bounds.BitsAbove(limits) >> (T.Count - BlocksAtOnce); above != 0; above &= above - 1)
            {
                blocks[count++] = group + (Block * BitOperations.TrailingZeroCount(above));
            }
        }

        blocks[count++] = lastBlock;
        for (int i = samples.Length - (Block + WindowSamples); i < samples.Length; i += T.Count)
        {
            peak = peak.Max(T.Load(in samples[i], 0));
        }

        return peak.AnyAbove(T.Of(LargestSample)) ? null : count;
    }

    /// <summary>The bounds of four blocks, in the last four lanes. The peak takes in those blocks' samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Bounds<T>(ref float sample, ref T peak)
        where T : struct, ILanes<T>
    {
        (T first, T second, T third, T fourth) = Terms(ref sample, ref peak);
        for (int lane = T.Count; lane < Block; lane += T.Count)
        {
            (T a, T b, T c, T d) = Terms(ref Unsafe.Add(ref sample, lane), ref peak);
            first += a;
            second += b;
            third += c;
            fourth += d;
        }

        // Two rounds of zips put each vector's total in a lane of its own, for every group of four lanes.
        (T oddLow, T oddHigh) = first.Zip(third);
        (T evenLow, T evenHigh) = second.Zip(fourth);
        (T low, T high) = (oddLow + oddHigh).Zip(evenLow + evenHigh);
        return (low + high).RunningGroups();
    }

    /// <summary>What one vector of the 16 places adds to each of four bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T, T, T, T) Terms<T>(ref float sample, ref T peak)
        where T : struct, ILanes<T>
    {
        T block1 = T.Load(in sample, Block);
        T block2 = T.Load(in sample, 2 * Block);
        T block3 = T.Load(in sample, 3 * Block);
        T block4 = T.Load(in sample, 4 * Block);
        T around1 = block2.Max(T.Load(in sample, 0));
        T around2 = block3.Max(block1);
        T around3 = block4.Max(block2);
        T around4 = block3.Max(T.Load(in sample, 5 * Block));
        peak = peak.Max(around1.Max(around2));
        return (block1 + around1, block2 + around2, block3 + around3, block4 + around4);
    }

    /// <summary>A bit for each of a block's windows whose sum is above a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WindowsAbove<T>(ReadOnlySpan<float> samples, float limit)
        where T : struct, ILanes<T>
    {
        ulong above = 0;
        for (int lane = 0; lane < Block; lane += T.Count)
        {
            ref readonly float sample = ref samples[lane];
            T sums = T.Of(0);
            for (nint i = 0; i < Block; i++)
            {
                sums += T.Load(in sample, i) + T.Load(in sample, i + Block);
            }

            above |= sums.BitsAbove(T.Of(limit)) << lane;
        }

        return above;
    }
}
