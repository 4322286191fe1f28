using System.Numerics;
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
    public static void Fill(in TWords radii, int firstLane, ulong tailKey, Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, SampleClock.SliceSamples);
        Span<float> depths = Scratch.Align(stackalloc float[Pairs + Scratch.Slack], Pairs);
        if (DrawDepths(radii, ref depths[firstLane], out TWords angles))
        {
            RefineTail(radii, firstLane, tailKey, depths);
        }

        Turn(angles, in depths[firstLane], ref samples[firstLane]);
    }

    /// <summary>Stores the depths of the radii, gives the words that follow, and says whether a uniform was too coarse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool DrawDepths(in TWords words, ref float depth, out TWords rest)
    {
        // A copy stays in registers. Three vectors are under way, so that none waits for its own division.
        TWords stream = words;
        T smallest = BoxMuller.Uniform(stream.Next());
        (T Exponent, T Ratio) started = BoxMuller.StartDepth(smallest);
        T uniform = BoxMuller.Uniform(stream.Next());
        for (nint i = 0; i < Pairs - (2 * Step); i += Step)
        {
            (T Exponent, T Ratio) next = BoxMuller.StartDepth(uniform);
            smallest = smallest.Min(uniform);
            uniform = BoxMuller.Uniform(stream.Next());
            BoxMuller.FinishDepth(started).Store(ref depth, i);
            started = next;
        }

        BoxMuller.FinishDepth(started).Store(ref depth, Pairs - (2 * Step));
        BoxMuller.Depth(uniform).Store(ref depth, Pairs - Step);
        rest = stream;
        return T.Of(CoarseUniform).AnyAbove(smallest.Min(uniform));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Turn(in TWords words, ref readonly float depth, ref float sample)
    {
        // Two vectors are under way, so that neither waits for its own root.
        TWords stream = words;
        (T Radius, T QuarterTurns, T Square) started = BoxMuller.StartTurn(T.Load(in depth, 0), stream.Next());
        for (nint i = 0; i < Pairs - Step; i += Step)
        {
            (T Radius, T QuarterTurns, T Square) next = BoxMuller.StartTurn(T.Load(in depth, i + Step), stream.Next());
            StorePair(BoxMuller.FinishTurn(started), ref sample, i);
            started = next;
        }

        StorePair(BoxMuller.FinishTurn(started), ref sample, Pairs - Step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePair((T Cosine, T Sine) pair, ref float sample, nint offset)
    {
        pair.Cosine.Store(ref sample, offset);
        pair.Sine.Store(ref sample, offset + Pairs);
    }

    /// <summary>One slice in 64 needs this, so it makes the words again, and the others are spared storing them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RefineTail(TWords stream, int firstLane, ulong tailKey, Span<float> depths)
    {
        Span<float> words = stackalloc float[T.Count];
        Span<float> refined = stackalloc float[Lanes128.Count];
        for (int first = firstLane; first < Pairs; first += Step)
        {
            T bits = stream.Next();
            bits.Store(ref words[0], 0);
            ulong coarse = T.Of(CoarseUniform).BitsAbove(BoxMuller.Uniform(bits));
            while (coarse != 0)
            {
                int lane = BitOperations.TrailingZeroCount(coarse);
                uint word = MemoryMarshal.Cast<float, uint>(words)[lane];
                float uniform = BoxMuller.FineUniform(word, SplitMix.At(tailKey, (ulong)(first + lane)));

                // The vector kernel is used for this one value too, so that it has the same bits as any other.
                BoxMuller.Depth(Lanes128.Of(uniform)).Store(ref refined[0], 0);
                depths[first + lane] = refined[0];
                coarse &= coarse - 1;
            }
        }
    }
}
