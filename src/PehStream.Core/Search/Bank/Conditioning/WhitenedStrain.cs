namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>
/// A stretch of one detector's strain in which the noise is white, with a variance of about 1. Gaps hold zeros.
/// </summary>
/// <param name="FirstSecond">Where it starts, from the start of the run.</param>
/// <param name="RateHz">The rate of its samples and of its kernel.</param>
/// <param name="Samples">The strain.</param>
/// <param name="Live">The stretches that hold data, in order, as indices of the samples.</param>
/// <param name="Kernel">
/// The filter that whitened it, with squares that sum to 1. So floats hold it, in any unit of strain.
/// </param>
/// <param name="KernelGain">The factor that makes that the true filter.</param>
/// <param name="Noise">The noise before that.</param>
internal sealed record WhitenedStrain(
    long FirstSecond,
    int RateHz,
    float[] Samples,
    IReadOnlyList<SampleRange> Live,
    double[] Kernel,
    double KernelGain,
    MeasuredSpectrum Noise)
{
    public long IndexAt(double seconds) => (long)Math.Floor((seconds - FirstSecond) * RateHz);

    public double SecondsAt(long index) => FirstSecond + ((double)index / RateHz);

    /// <summary>The stretch of data that holds a time, or null in a gap.</summary>
    public SampleRange? LiveAround(double seconds)
    {
        long index = IndexAt(seconds);
        for (int i = 0; i < Live.Count; i++)
        {
            if (index >= Live[i].Start && index < Live[i].End)
            {
                return Live[i];
            }
        }

        return null;
    }

    /// <summary>A copy of some seconds, as far as it has them.</summary>
    public WhitenedStrain Cut(long firstSecond, long endSecond)
    {
        firstSecond = Math.Max(firstSecond, FirstSecond);
        var kept = new SampleRange(IndexAt(firstSecond), Math.Min(Samples.Length, IndexAt(endSecond)));
        SampleRange[] live =
        [
            .. Live.Select(range => range.Intersect(kept))
                .Where(range => !range.IsEmpty)
                .Select(range => new SampleRange(range.Start - kept.Start, range.End - kept.Start)),
        ];
        return this with { FirstSecond = firstSecond, Samples = Samples[(int)kept.Start..(int)kept.End], Live = live };
    }

    /// <summary>Copies the samples from some time on. What lies outside the stretch is zero.</summary>
    public void CopyFrom(double seconds, Span<float> destination)
    {
        long first = IndexAt(seconds);
        SampleRange held = new SampleRange(0, Samples.Length).Intersect(new SampleRange(first, first + destination.Length));
        if (held.Length < destination.Length)
        {
            destination.Clear();
        }

        if (!held.IsEmpty)
        {
            Samples.AsSpan((int)held.Start, (int)held.Length).CopyTo(destination[(int)(held.Start - first)..]);
        }
    }
}
