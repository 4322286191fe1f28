using System.Runtime.CompilerServices;
using PehStream.Core.Randomness;
using PehStream.Core.Vectors;

namespace PehStream.Core.Detectors;

/// <summary>White noise of unit variance, as a function of seed, detector and position alone.</summary>
internal sealed class GaussianNoise(ulong seed, string ifo, VectorWidth width)
{
    /// <summary>Stored with every run. Any change to the samples or injections that a seed gives needs a new name.</summary>
    public const string GeneratorName = "sfc64x8-boxmuller-1";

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
        Span<float> whole = Scratch.Align(stackalloc float[SampleClock.SliceSamples + Scratch.Slack], SampleClock.SliceSamples);
        while (!samples.IsEmpty)
        {
            (long slice, long skip) = Math.DivRem(firstSample, SampleClock.SliceSamples);
            int count = Math.Min(samples.Length, SampleClock.SliceSamples - (int)skip);
            if (count == SampleClock.SliceSamples)
            {
                FillSlice(slice, samples[..count]);
            }
            else
            {
                FillSlice(slice, whole);
                whole.Slice((int)skip, count).CopyTo(samples);
            }

            samples = samples[count..];
            firstSample += count;
        }
    }

    private void FillSlice(long slice, Span<float> samples)
    {
        switch (width)
        {
            case VectorWidth.Bits512:
                FillSlice<Lanes512>(slice, samples);
                break;
            case VectorWidth.Bits256:
                FillSlice<Lanes256>(slice, samples);
                break;
            default:
                FillSlice<Lanes128>(slice, samples);
                break;
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSlice<T>(long slice, Span<float> samples)
        where T : struct, ILanes<T>
    {
        Span<ulong> seeds = stackalloc ulong[RandomBits.SeedCount];
        _bits.Seed(slice, seeds);
        ulong tailKey = SplitMix.At(_tailKey, (ulong)slice);
        for (int lane = 0; lane < RandomBits.WordsPerStep; lane += T.Count)
        {
            GaussianKernel<T, Sfc64<T>>.Fill(RandomBits.StreamAt<T>(seeds, lane), lane, tailKey, samples);
        }
    }
}
