using PehStream.Core.Configuration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>The usual measure of a detector: the mean distance at which two neutron stars of 1.4 suns have an SNR of 8.</summary>
internal static class InspiralRange
{
    private const double Snr = 8;

    /// <summary>The distance of a binary overhead and face on, over the mean for all directions and inclinations.</summary>
    private const double HorizonPerRange = 2.2648;

    private static readonly double[] SignalPower = PowerOf(new PhenomD(new Binary(1.4, 1.4)));

    /// <summary>Within the band of a search, and with no redshift.</summary>
    public static double MpcOf(MeasuredSpectrum noise, SearchBand band)
    {
        double sum = 0;
        int endBin = Math.Min(noise.Power.Length, (int)(band.HighHz * MeasuredSpectrum.BinsPerHz));
        for (int bin = (int)Math.Ceiling(band.LowHz * MeasuredSpectrum.BinsPerHz); bin < endBin; bin++)
        {
            sum += SignalPower[bin] / noise.PowerToWhiten[bin];
        }

        return Math.Sqrt(4 * sum / MeasuredSpectrum.BinsPerHz) / (Snr * HorizonPerRange);
    }

    private static double[] PowerOf(PhenomD waveform) =>
    [
        0,
        .. Enumerable.Range(1, (int)SearchBand.HighestHz * MeasuredSpectrum.BinsPerHz)
            .Select(bin => Math.Pow(waveform.AmplitudeAt((double)bin / MeasuredSpectrum.BinsPerHz), 2)),
    ];
}
