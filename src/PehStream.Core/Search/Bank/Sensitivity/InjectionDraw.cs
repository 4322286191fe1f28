using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Sky;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>
/// Draws injections where they tell the most. Nearly all mergers are too far to hear, so many are drawn, and one is picked by
/// its promise and weighted by its odds (importance resampling). A poor guess of the promise costs precision, and biases nothing.
/// </summary>
internal sealed class InjectionDraw(PopulationSettings population, Cosmology cosmology)
{
    private const int Candidates = 128;

    /// <summary>A network finds about half of the mergers of this SNR.</summary>
    private const double HeardSnr = 7;

    /// <summary>A fainter merger gives an event hardly more often than noise alone does, so none is injected.</summary>
    private const double LeastSnr = 2.5;

    private const double ScatterSnr = 1.6;

    // The records lie among the rare loud mergers, which therefore get more than their share.
    private const double LoudSnr = 12;
    private const double MostLoudness = 30;

    // A guess at the evolution, which is nowhere zero.
    private const double EvolutionSlope = 2;
    private const double PeakRedshift = 1.5;

    private readonly MassProposal _masses = new(population);

    /// <summary>Near by, the distance is this times the redshift.</summary>
    private readonly double _hubbleMpc = cosmology.LuminosityDistanceMpc(1e-3) / 1e-3;

    /// <summary>Null if no candidate could be heard.</summary>
    /// <param name="detectors">Those that are live, each with a binary's SNR face on and overhead at 1 Mpc.</param>
    /// <param name="random">The injection's own stream.</param>
    public DrawnInjection? Next((Site Site, Func<Binary, double> SnrAt1Mpc)[] detectors, ref SplitMix random)
    {
        DrawnInjection? picked = null;
        double totalOdds = 0;
        for (int i = 0; i < Candidates; i++)
        {
            (DrawnInjection candidate, double odds) = Candidate(detectors, ref random);
            if (odds > 0)
            {
                totalOdds += odds;
                bool isPicked = random.NextUniform() * totalOdds < odds;
                picked = isPicked ? candidate with { VolumeGpc3 = candidate.VolumeGpc3 / odds } : picked;
            }
        }

        return picked is { } one ? one with { VolumeGpc3 = one.VolumeGpc3 * totalOdds / Candidates } : null;
    }

    private static double Promise(double snr)
    {
        double shortfall = Math.Max(0, HeardSnr - snr) / ScatterSnr;
        double loudness = Math.Clamp(snr / LoudSnr, 1, MostLoudness);
        return snr < LeastSnr ? 0 : Math.Exp(-shortfall * shortfall / 2) * loudness * loudness;
    }

    /// <summary>
    /// A merger with the volume that it would stand for if it were injected for certain, and its odds of being so.
    /// </summary>
    private (DrawnInjection Candidate, double Odds) Candidate(
        (Site Site, Func<Binary, double> SnrAt1Mpc)[] detectors, ref SplitMix random)
    {
        (double heavierSolar, double lighterSolar, double massDensity, double wantedDensity) = _masses.Draw(ref random);
        var position = SkyPosition.Of(Orientation.Draw(ref random));
        double cosInclination = (2 * random.NextUniform()) - 1;
        double[] gains = Array.ConvertAll(
            detectors, each => SiteResponse.Of(each.Site, position).AntennaFor(cosInclination).Magnitude);
        double NetworkSnrAt1Mpc(Binary binary) =>
            Math.Sqrt(detectors.Select((each, i) => Math.Pow(gains[i] * each.SnrAt1Mpc(binary), 2)).Sum());

        // Half of the redshifts are below the one at which it would just be heard, and any redshift can come.
        double reach = Math.Min(PeakRedshift, NetworkSnrAt1Mpc(new Binary(heavierSolar, lighterSolar)) / HeardSnr / _hubbleMpc);
        double quantile = random.NextUniform();
        double redshift = reach * quantile / (1 - quantile);
        double redshiftDensity = (1 - quantile) * (1 - quantile) / reach;
        if (!(redshift > 0 && redshift <= population.MaxRedshift))
        {
            return default;
        }

        double volumeGpc3 = cosmology.ComovingShellGpc3(redshift) / (1 + redshift) / (massDensity * redshiftDensity);
        var candidate = new DrawnInjection(heavierSolar, lighterSolar, redshift, position, cosInclination, volumeGpc3);
        double snr = NetworkSnrAt1Mpc(candidate.Redshifted) / cosmology.LuminosityDistanceMpc(redshift);
        double evolution = Math.Pow(1 + Math.Min(redshift, PeakRedshift), EvolutionSlope);
        return (candidate, volumeGpc3 * wantedDensity * evolution * Promise(snr));
    }
}
