using System.Numerics.Tensors;
using PehStream.Core.Randomness;

namespace PehStream.Core.Batches;

/// <summary>Reads what a recorded stream says about itself: where it is live, and which stream it is.</summary>
internal static class LiveData
{
    public const int FingerprintSamples = 16;

    /// <summary>Marks every run of finite samples as live. NaN and infinity are gaps.</summary>
    public static void Find(Batch batch)
    {
        if (batch.IsGap || batch.Covered.IsEmpty)
        {
            return;
        }

        ReadOnlySpan<float> samples = batch.Samples(batch.Covered);
        if (float.IsFinite(TensorPrimitives.Sum(samples)))
        {
            batch.LiveRanges.Add(batch.Covered);
            return;
        }

        for (int end = 0; end < samples.Length; end++)
        {
            int start = end;
            while (end < samples.Length && float.IsFinite(samples[end]))
            {
                end++;
            }

            if (end > start)
            {
                batch.LiveRanges.Add(new SampleRange(batch.Covered.Start + start, batch.Covered.Start + end));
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
