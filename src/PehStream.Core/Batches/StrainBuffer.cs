namespace PehStream.Core.Batches;

/// <summary>
/// Strain, counted from the start of the run, with NaN for gaps. It holds doubles, since the square of a
/// strain underflows a float.
/// </summary>
internal sealed class StrainBuffer(int rateHz, int capacitySeconds)
{
    private readonly double[] _strain = new double[rateHz * capacitySeconds];
    private long _firstSecond;

    public int RateHz => rateHz;

    /// <summary>It holds the strain up to <see cref="StrainMargins.UnreadSeconds"/> before this.</summary>
    public long EndSecond { get; private set; }

    public long WholeEndSecond => EndSecond - 1;

    private int UnreadSamples => (int)(StrainMargins.UnreadSeconds * rateHz);

    private ReadOnlySpan<double> Held => _strain.AsSpan(..IndexOf(EndSecond));

    public ReadOnlySpan<double> Seconds(long first, long end)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(end, WholeEndSecond);
        return Held[(IndexOf(first) + UnreadSamples)..(IndexOf(end) + UnreadSamples)];
    }

    /// <summary>The same without the unread end of the last second, so it can reach <see cref="EndSecond"/>.</summary>
    public ReadOnlySpan<double> NearlySeconds(long first, long end) => Held[(IndexOf(first) + UnreadSamples)..IndexOf(end)];

    /// <summary>Forgets what is before a second. If it held nothing of that second, it starts again there, empty.</summary>
    public void StartAt(long second)
    {
        if (second >= _firstSecond && second <= EndSecond)
        {
            Held[IndexOf(second)..].CopyTo(_strain);
        }
        else
        {
            EndSecond = second;
        }

        _firstSecond = second;
    }

    /// <summary>Takes the strain that follows what it holds.</summary>
    public void Append(ReadOnlySpan<double> wholeSeconds)
    {
        wholeSeconds.CopyTo(_strain.AsSpan(IndexOf(EndSecond)));
        EndSecond += wholeSeconds.Length / rateHz;
    }

    /// <summary>A copy, in an earlier copy's memory if there is one.</summary>
    public StrainBuffer CopyInto(StrainBuffer? earlierCopy)
    {
        StrainBuffer copy = earlierCopy?.RateHz == rateHz ? earlierCopy : new StrainBuffer(rateHz, capacitySeconds);
        copy._firstSecond = _firstSecond;
        copy.EndSecond = _firstSecond;
        copy.Append(Held);
        return copy;
    }

    private int IndexOf(long second) => checked((int)(second - _firstSecond) * rateHz);
}
