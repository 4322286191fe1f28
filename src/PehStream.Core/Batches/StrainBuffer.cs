namespace PehStream.Core.Batches;

/// <summary>
/// Whole seconds of strain, counted from the start of the run, with NaN for gaps. It holds doubles, since the square of a
/// strain underflows a float. It takes memory only once it is used.
/// </summary>
internal sealed class StrainBuffer
{
    private double[] _strain = [];

    public int RateHz { get; private set; }

    public long FirstSecond { get; private set; }

    public long EndSecond { get; private set; }

    public ReadOnlySpan<double> Seconds(long first, long end)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(end, EndSecond);
        return _strain.AsSpan(IndexOf(first)..IndexOf(end));
    }

    /// <summary>Forgets what is before a second. If it held nothing of that second, it starts again there, empty.</summary>
    public void StartAt(long second, int rateHz)
    {
        if (rateHz == RateHz && second >= FirstSecond && second <= EndSecond)
        {
            Seconds(second, EndSecond).CopyTo(_strain);
        }
        else
        {
            RateHz = rateHz;
            EndSecond = second;
        }

        FirstSecond = second;
    }

    /// <summary>Makes room up to a second, so that appending need not.</summary>
    public void Reserve(long endSecond)
    {
        if (IndexOf(endSecond) > _strain.Length)
        {
            // Stretches differ a little in length, and each new array would be megabytes of garbage.
            const double Headroom = 1.2;
            Array.Resize(ref _strain, (int)(Headroom * IndexOf(endSecond)));
        }
    }

    public void Append(ReadOnlySpan<double> wholeSeconds)
    {
        long endSecond = EndSecond + (wholeSeconds.Length / RateHz);
        Reserve(endSecond);
        wholeSeconds.CopyTo(_strain.AsSpan(IndexOf(EndSecond)));
        EndSecond = endSecond;
    }

    public void CopyFrom(StrainBuffer other)
    {
        RateHz = other.RateHz;
        FirstSecond = other.FirstSecond;
        EndSecond = other.FirstSecond;
        Append(other.Seconds(other.FirstSecond, other.EndSecond));
    }

    private int IndexOf(long second) => checked((int)(second - FirstSecond) * RateHz);
}
