using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Inference.Network;

/// <summary>
/// A slice gives one trigger, so a louder one hides a merger. The triggers themselves say how often, whatever made them.
/// </summary>
internal sealed class DeadTime
{
    private readonly double[][] _survivalBySnr;

    public DeadTime(SlideCounts counts, Settings settings)
    {
        _survivalBySnr = [.. settings.Network.Select(_ => new double[InverseAxis.Bins])];
        double deadShareOfTrigger = HiddenSeconds(settings.Search) / Math.Max(counts.LiveSeconds, SampleClock.ToSeconds(1));
        for (int detector = 0; detector < _survivalBySnr.Length; detector++)
        {
            double louder = 0;
            for (int bin = 0; bin < InverseAxis.Bins; bin++)
            {
                double inBin = counts.Triggers.GetValueOrDefault((detector, bin));
                _survivalBySnr[detector][bin] = Math.Max(0, 1 - (deadShareOfTrigger * (louder + (inBin / 2))));
                louder += inBin;
            }
        }
    }

    /// <summary>A trigger's slice, and on average as much of its cluster as sticks out of that.</summary>
    public static double HiddenSeconds(SearchSettings search)
    {
        double sliceSeconds = SampleClock.ToSeconds(SampleClock.SliceSamples);
        double reachSeconds = SampleClock.ToSeconds(search.SeparationSamples);
        return reachSeconds < sliceSeconds ? sliceSeconds + (reachSeconds * reachSeconds / sliceSeconds) : 2 * reachSeconds;
    }

    /// <summary>The chance that no louder trigger hides one of this SNR.</summary>
    public double Survival(int detector, double snr) => _survivalBySnr[detector][InverseAxis.BinOf(snr)];
}
