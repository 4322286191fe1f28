namespace PehStream.Core.Batches;

/// <summary>
/// Whole seconds of strain, counted from the start of the run, with NaN for gaps. It holds doubles, since the square of a
/// strain underflows a float.
/// </summary>
internal sealed class StrainBuffer(int rateHz, int capacitySeconds)
{
    private readonly double[] _strain = new double[rateHz * capacitySeconds];
    private long _firstSecond;

    public int RateHz => rateHz;

    public long EndSecond { get; private set; }

    public ReadOnlySpan<double> Seconds(long first, long end)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(end, EndSecond);
        return _strain.AsSpan(IndexOf(first)..IndexOf(end));
    }

    /// <summary>Forgets what is before a second. If it held nothing of that second, it starts again there, empty.</summary>
    public void StartAt(long second)
    {
        if (second >= _firstSecond && second <= EndSecond)
        {
            Seconds(second, EndSecond).CopyTo(_strain);
        }
        else
        {
            EndSecond = second;
        }

        _firstSecond = second;
    }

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
        copy.Append(Seconds(_firstSecond, EndSecond));
        return copy;
    }

    private int IndexOf(long second) => checked((int)(second - _firstSecond) * rateHz);
}
