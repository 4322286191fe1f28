using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Randomness;
using PehStream.Core.Vectors;

namespace PehStream.Core.Detectors;

/// <summary>White noise of unit variance, as a function of seed, detector and position alone.</summary>
internal sealed class GaussianNoise(ulong seed, string ifo, VectorWidth width)
{
    /// <summary>Stored with every run. Any change to the samples or injections that a seed gives needs a new name.</summary>
    public const string GeneratorName = "sfc64x8-boxmuller-1";

    private const int Pairs = SampleClock.SliceSamples / 2;

    /// <summary>Below this (a radius beyond 4.7) the steps of a 31-bit uniform would show, so it gets more bits.</summary>
    private const float CoarseUniform = 1 << 15;

    private readonly RandomBits _bits = new(SplitMix.Key(seed, ifo, "noise"));
    private readonly ulong _tailKey = SplitMix.Key(seed, ifo, "noise tail");

    public GaussianNoise(ulong seed, string ifo)
        : this(seed, ifo, Processor.WidestVector)
    {
    }

    /// <summary>Fills a span with the noise that starts at any sample.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(long firstSample, Span<float> samples)
    {
        Span<float> words = Scratch.Align(stackalloc float[SampleClock.SliceSamples + Scratch.Slack], SampleClock.SliceSamples);
        while (!samples.IsEmpty)
        {
            (long slice, long skip) = Math.DivRem(firstSample, SampleClock.SliceSamples);
            int count = Math.Min(samples.Length, SampleClock.SliceSamples - (int)skip);
            if (count == SampleClock.SliceSamples)
            {
                FillSlice(slice, words, samples[..count]);
            }
            else
            {
                FillSlice(slice, words, words);
                words.Slice((int)skip, count).CopyTo(samples);
            }

            samples = samples[count..];
            firstSample += count;
        }
    }

    /// <summary>
    /// Turns a slice of random words into samples, in place if need be. Word i sets the radius and word i + 1024 the angle
    /// of samples i and i + 1024. The two steps are separate loops because one long dependency chain would stall the processor.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Transform<T>(ReadOnlySpan<float> words, ulong tailKey, Span<float> samples)
        where T : struct, ILanes<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(words.Length, SampleClock.SliceSamples);
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, SampleClock.SliceSamples);
        Span<float> depths = Scratch.Align(stackalloc float[Pairs + Scratch.Slack], Pairs);
        ref float word = ref MemoryMarshal.GetReference(words);
        ref float depth = ref MemoryMarshal.GetReference(depths);
        ref float sample = ref MemoryMarshal.GetReference(samples);

        // Three vectors are under way, so that none waits for its own division. The last two read angles, which is harmless.
        T smallest = BoxMuller.Uniform(T.Load(in word, 0));
        (T Whole, T Ratio) started = BoxMuller.StartDepth(smallest);
        T uniform = BoxMuller.Uniform(T.Load(in word, T.Count));
        for (nint i = 0; i < Pairs; i += T.Count)
        {
            BoxMuller.FinishDepth(started).Store(ref depth, i);
            smallest = smallest.Min(uniform);
            started = BoxMuller.StartDepth(uniform);
            uniform = BoxMuller.Uniform(T.Load(in word, i + (2 * T.Count)));
            Cache.Prefetch(in sample, i);
            Cache.Prefetch(in sample, i + Pairs);
        }

        if (T.Of(CoarseUniform).AnyAbove(smallest))
        {
            RefineTail(MemoryMarshal.Cast<float, uint>(words[..Pairs]), tailKey, depths);
        }

        for (nint i = 0; i < Pairs; i += T.Count)
        {
            BoxMuller.Turn(T.Load(in depth, i), T.Load(in word, i + Pairs), out T cosine, out T sine);
            cosine.Store(ref sample, i);
            sine.Store(ref sample, i + Pairs);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RefineTail(ReadOnlySpan<uint> words, ulong tailKey, Span<float> depths)
    {
        const uint LastCoarseWord = ((uint)CoarseUniform << (32 - BoxMuller.UniformBits)) - 1;
        Span<float> lanes = stackalloc float[Lanes128.Count];
        int next = 0;
        while (true)
        {
            int ahead = words[next..].IndexOfAnyInRange(0u, LastCoarseWord);
            if (ahead < 0)
            {
                return;
            }

            // The vector kernel is used for this one value too, so that it has the same bits as any other.
            int index = next + ahead;
            float uniform = BoxMuller.FineUniform(words[index], SplitMix.At(tailKey, (ulong)index));
            BoxMuller.Depth(Lanes128.Of(uniform)).Store(ref lanes[0], 0);
            depths[index] = lanes[0];
            next = index + 1;
        }
    }

    private void FillSlice(long slice, Span<float> words, Span<float> samples)
    {
        switch (width)
        {
            case VectorWidth.Bits512:
                FillSlice<Lanes512>(slice, words, samples);
                break;
            case VectorWidth.Bits256:
                FillSlice<Lanes256>(slice, words, samples);
                break;
            default:
                FillSlice<Lanes128>(slice, words, samples);
                break;
        }
    }

    private void FillSlice<T>(long slice, Span<float> words, Span<float> samples)
        where T : struct, ILanes<T>
    {
        _bits.Fill<T>(slice, words);
        Transform<T>(words, SplitMix.At(_tailKey, (ulong)slice), samples);
    }
}
