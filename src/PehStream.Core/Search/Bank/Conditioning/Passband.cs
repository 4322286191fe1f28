using PehStream.Core.Configuration;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>
/// The part of the search's band that an earlier filter left. A detector's noise rises to either side of 100 Hz, so a spectrum
/// that falls away steeply has been filtered.
/// </summary>
/// <param name="LowHz">Where a high-pass filter cut in, or null if none did within the band.</param>
/// <param name="HighHz">The same for a low-pass filter.</param>
internal readonly record struct Passband(double? LowHz, double? HighHz)
{
    private const int BinsPerHz = MeasuredSpectrum.BinsPerHz;
    private const int MiddleBin = 100 * BinsPerHz;
    private const int LowestBin = 6 * BinsPerHz;

    /// <summary>A spectrum that falls this many times under its highest level so far has been filtered.</summary>
    private const double FilteredFall = 30;

    /// <summary>The filter is taken to start where the fall is as steep as this power of the frequency.</summary>
    private const double EdgeSlope = 3;

    /// <summary>A slighter filter is not told from the detector's own shape, but no fall beyond this gets more weight.</summary>
    private const double TrustedFall = 4;

    /// <summary>How steeply the weight falls beyond an edge, as a power of the frequency.</summary>
    private const double Steepness = 16;

    /// <summary>Every recording is filtered near the top of what its rate can hold.</summary>
    private const double UsualTopShare = 0.8;

    public static Passband Find(double[] trend, SearchBand band)
    {
        double? lowHz = EdgeHz(trend, Downwards());
        double? highHz = EdgeHz(trend, Upwards(trend));
        double topHz = Math.Min(band.HighHz, UsualTopShare * trend.Length / BinsPerHz);
        return new Passband(lowHz > band.LowHz ? lowHz : null, highHz < topHz ? highHz : null);
    }

    /// <summary>Raises a spectrum wherever it is too low to be a detector's.</summary>
    public void Guard(double[] power, double[] trend)
    {
        double lowBin = (LowHz ?? 0) * BinsPerHz;
        double highBin = (HighHz ?? double.PositiveInfinity) * BinsPerHz;
        foreach (IEnumerable<int> bins in new[] { Downwards(), Upwards(trend) })
        {
            double highest = 0;
            foreach (int bin in bins)
            {
                highest = Math.Max(highest, trend[bin]);
                double beyondEdge = Math.Max(lowBin / bin, bin / highBin);
                double floor = beyondEdge > 1 ? highest * Math.Pow(beyondEdge, Steepness) : highest / TrustedFall;
                power[bin] = Math.Max(power[bin], floor);
            }
        }
    }

    private static IEnumerable<int> Downwards() => Enumerable.Range(LowestBin, MiddleBin - LowestBin).Reverse();

    private static IEnumerable<int> Upwards(double[] trend) => Enumerable.Range(MiddleBin, trend.Length - MiddleBin);

    private static double? EdgeHz(double[] trend, IEnumerable<int> binsOutwards)
    {
        double highest = 0;
        foreach (int bin in binsOutwards)
        {
            highest = Math.Max(highest, trend[bin]);
            if (trend[bin] < highest / FilteredFall)
            {
                return (double)TopOfFall(trend, bin) / BinsPerHz;
            }
        }

        return null;
    }

    /// <summary>Climbs back towards the middle for as long as the spectrum is steeper than a detector's own fall.</summary>
    private static int TopOfFall(double[] trend, int bin)
    {
        const double Step = 1.08;

        int inwards = Math.Sign(MiddleBin - bin);
        while (bin != MiddleBin && trend[(int)(bin * Math.Pow(Step, inwards))] > trend[bin] * Math.Pow(Step, EdgeSlope))
        {
            bin += inwards;
        }

        return bin;
    }
}
