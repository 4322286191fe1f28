using PehStream.Core.Batches;
using PehStream.Core.Randomness;

namespace PehStream.Core.Detectors;

/// <summary>
/// A Poisson stream of pulses. Each cell of time has its own random sequence, so any stretch can be drawn alone.
/// </summary>
internal abstract class PulseSource(ulong key, double rateHz)
{
    private const int CellSamples = 32 * SampleClock.RateHz;

    public double RateHz => rateHz;

    public abstract double MaxHalfWidthSamples { get; }

    /// <summary>Adds, in order, the pulses that peak in a range.</summary>
    public void AddPulses(SampleRange range, List<Pulse> pulses)
    {
        double meanGapSamples = SampleClock.RateHz / rateHz;
        for (long cell = range.Start / CellSamples; cell * CellSamples < range.End; cell++)
        {
            var arrivals = new SplitMix(SplitMix.At(key, (ulong)cell));
            double offset = 0;
            while ((offset += meanGapSamples * arrivals.NextExponential()) < CellSamples)
            {
                var random = new SplitMix(arrivals.NextBits());
                long sample = (cell * CellSamples) + (long)offset;
                if (range.Contains(sample))
                {
                    pulses.Add(Draw(sample, offset - Math.Floor(offset), ref random));
                }
            }
        }
    }

    /// <summary>Draws everything about a pulse but its time.</summary>
    public abstract Pulse Draw(long sample, double fraction, ref SplitMix random);
}
