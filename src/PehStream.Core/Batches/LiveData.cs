using System.Numerics.Tensors;
using PehStream.Core.Randomness;

namespace PehStream.Core.Batches;

/// <summary>Reads what a recorded stream says about itself: where it is live, and which stream it is.</summary>
internal static class LiveData
{
    public const int FingerprintSamples = 16;

    /// <summary>Marks every run of finite samples as live. NaN and infinity are gaps.</summary>
    public static void Find(DetectorChannel channel)
    {
        SampleRange covered = channel.Batch.Covered;
        if (channel.Batch.IsGap || covered.IsEmpty)
        {
            return;
        }

        // A finite sum shows at the speed of vectors that there is no gap.
        ReadOnlySpan<float> samples = channel.Samples(covered);
        if (float.IsFinite(TensorPrimitives.Sum(samples)))
        {
            channel.LiveRanges.Add(covered);
            return;
        }

        int start = 0;
        for (int i = 0; i <= samples.Length; i++)
        {
            if (i == samples.Length || !float.IsFinite(samples[i]))
            {
                if (i > start)
                {
                    channel.LiveRanges.Add(new SampleRange(covered.Start + start, covered.Start + i));
                }

                start = i + 1;
            }
        }
    }

    /// <summary>A digest of the first <see cref="FingerprintSamples"/> samples of a stream.</summary>
    public static ulong Fingerprint(ReadOnlySpan<float> head)
    {
        ulong digest = 0;
        foreach (float sample in head)
        {
            digest = SplitMix.At(digest, BitConverter.SingleToUInt32Bits(sample));
        }

        return digest;
    }
}
