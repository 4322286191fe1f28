using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Randomness;
using PehStream.Core.Vectors;

namespace PehStream.Core.Detectors;

/// <summary>
/// Turns a slice's random words into samples: word i sets the radius, and word i + 1024 the angle, of samples i and i + 1024.
/// The words are made inside its loops, where their integer work fills the gaps in the floating-point work.
/// </summary>
internal static class GaussianKernel<T, TWords>
    where T : struct, ILanes<T>
    where TWords : struct, IWordStream<T>
{
    private const int Pairs = SampleClock.SliceSamples / 2;
    private const int Step = RandomBits.WordsPerStep;

    /// <summary>Below this (a radius beyond 4.7) the steps of a 31-bit uniform would show, so it gets more bits.</summary>
    private const float CoarseUniform = 1 << 15;

    /// <summary>
    /// Fills one vector of every step's samples, from a lane on. Radii and angles have a loop each, because one long chain of
    /// dependent operations would stall the processor.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(TWords stream, int firstLane, ulong tailKey, Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, SampleClock.SliceSamples);
        Span<float> scratch = Scratch.Align(stackalloc float[(2 * Pairs) + Scratch.Slack], 2 * Pairs);
        Span<float> words = scratch[..Pairs];
        Span<float> depths = scratch[Pairs..];
        if (DrawDepths(ref stream, ref words[firstLane], ref depths[firstLane], in samples[firstLane]))
        {
            RefineTail(MemoryMarshal.Cast<float, uint>(words), firstLane, tailKey, depths);
        }

        Turn(stream, in depths[firstLane], ref samples[firstLane]);
    }

    /// <summary>Stores the radii's words and their depths, and says whether any uniform was too coarse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool DrawDepths(ref TWords source, ref float word, ref float depth, ref readonly float sample)
    {
        // A copy stays in registers. Three vectors are under way, so that none waits for its own division.
        TWords stream = source;
        T smallest = NextUniform(ref stream, ref word, 0);
        (T Whole, T Ratio) started = BoxMuller.StartDepth(smallest);
        T uniform = NextUniform(ref stream, ref word, Step);
        for (nint i = 0; i < Pairs - (2 * Step); i += Step)
        {
            BoxMuller.FinishDepth(started).Store(ref depth, i);
            smallest = smallest.Min(uniform);
            started = BoxMuller.StartDepth(uniform);
            uniform = NextUniform(ref stream, ref word, i + (2 * Step));
            Cache.Prefetch(in sample, i);
            Cache.Prefetch(in sample, i + Pairs);
        }

        BoxMuller.FinishDepth(started).Store(ref depth, Pairs - (2 * Step));
        BoxMuller.Depth(uniform).Store(ref depth, Pairs - Step);
        source = stream;
        return T.Of(CoarseUniform).AnyAbove(smallest.Min(uniform));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T NextUniform(ref TWords stream, ref float word, nint offset)
    {
        T bits = stream.Next();
        bits.Store(ref word, offset);
        return BoxMuller.Uniform(bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Turn(in TWords source, ref readonly float depth, ref float sample)
    {
        TWords stream = source;
        for (nint i = 0; i < Pairs; i += Step)
        {
            BoxMuller.Turn(T.Load(in depth, i), stream.Next(), out T cosine, out T sine);
            cosine.Store(ref sample, i);
            sine.Store(ref sample, i + Pairs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RefineTail(ReadOnlySpan<uint> words, int firstLane, ulong tailKey, Span<float> depths)
    {
        const uint CoarseWords = (uint)CoarseUniform << (32 - BoxMuller.UniformBits);
        Span<float> lanes = stackalloc float[Lanes128.Count];
        for (int first = firstLane; first < Pairs; first += Step)
        {
            if (!T.Of(CoarseUniform).AnyAbove(BoxMuller.Uniform(T.Load(in MemoryMarshal.Cast<uint, float>(words)[first], 0))))
            {
                continue;
            }

            for (int index = first; index < first + T.Count; index++)
            {
                if (words[index] < CoarseWords)
                {
                    // The vector kernel is used for this one value too, so that it has the same bits as any other.
                    float uniform = BoxMuller.FineUniform(words[index], SplitMix.At(tailKey, (ulong)index));
                    BoxMuller.Depth(Lanes128.Of(uniform)).Store(ref lanes[0], 0);
                    depths[index] = lanes[0];
                }
            }
        }
    }
}
