namespace PehStream.Core.Randomness;

/// <summary>
/// Things that happen at a steady random rate. Each cell of time has its own random sequence, so any stretch can be drawn
/// alone.
/// </summary>
internal abstract class PoissonStream<T>(ulong key, double rateHz)
{
    private const int CellSamples = 32 * SampleClock.RateHz;

    public double RateHz => rateHz;

    /// <summary>Adds, in order, those that happen in a range.</summary>
    public void Draw(SampleRange range, List<T> drawn)
    {
        if (rateHz == 0)
        {
            return;
        }

        double meanGapSamples = SampleClock.RateHz / rateHz;
        for (long cell = range.Start / CellSamples; cell * CellSamples < range.End; cell++)
        {
            var arrivals = new SplitMix(SplitMix.At(key, (ulong)cell));
            double offset = meanGapSamples * arrivals.NextExponential();
            while (offset < CellSamples)
            {
                var random = new SplitMix(arrivals.NextBits());
                long sample = (cell * CellSamples) + (long)offset;
                if (range.Contains(sample))
                {
                    drawn.Add(DrawAt(sample, offset - Math.Floor(offset), ref random));
                }

                offset += meanGapSamples * arrivals.NextExponential();
            }
        }
    }

    /// <summary>Draws everything but the time, which is a fraction of a sample after the given one.</summary>
    protected abstract T DrawAt(long sample, double fraction, ref SplitMix random);
}
