using PehStream.Core.Configuration;
using PehStream.Core.Sky;
using PehStream.Inference.Response;

namespace PehStream.Inference.Methods;

/// <summary>
/// The paper's model of trigger amplitudes: every pulse has the mean antenna factor, and the noise adds one constant to it.
/// The paper does not give that constant. Here it is the one that gives the chain's count of matched triggers at the cut.
/// </summary>
internal sealed class PaperCurve
{
    public const double AntennaFactor = 0.4;

    /// <summary>The paper's log A = -21.55, in units of its noise, so that the cut follows a detector's own.</summary>
    public static readonly double CutSigma = Math.Pow(10, -21.55) / new DetectorSettings().SigmaStrain;

    // These floors keep a pulse's distance finite and above zero.
    private const double FaintestPulseSigma = 1e-9;
    private const double NearestRedshift = 1e-9;

    private readonly Population _population;

    public PaperCurve(ChainResponse response, StarFormation model)
    {
        Population reference = response.Population;
        _population = new Population(reference.Settings with { StarFormation = model }, reference.Cosmology);
        double matchedHz = response.Signal(reference.Settings.StarFormation, matchedOnly: true).ByAmplitude.AboveHz(CutSigma);
        NoiseSigma = CutSigma - PulseSigma(reference, matchedHz);
    }

    public double NoiseSigma { get; }

    /// <summary>The rate above an amplitude, at unit r0.</summary>
    public double LouderThanHz(double amplitudeSigma)
    {
        double pulseSigma = Math.Max(FaintestPulseSigma, amplitudeSigma - NoiseSigma);
        return _population.LouderThanHz(pulseSigma, AntennaFactor);
    }

    /// <summary>The amplitude PEH.</summary>
    public double HorizonSigma(double r0, double eps, double seconds)
    {
        double unitRateHz = Horizon.RateHz(eps, seconds) / r0;
        return NoiseSigma + PulseSigma(_population, unitRateHz);
    }

    /// <summary>The amplitude above which pulses come at a rate, at unit r0.</summary>
    private static double PulseSigma(Population population, double unitRateHz)
    {
        double redshift = Math.Max(NearestRedshift, population.Rate.RedshiftWithin(unitRateHz));
        double distanceMpc = population.Cosmology.LuminosityDistanceMpc(redshift);
        return population.AmplitudeSigma(distanceMpc, AntennaFactor);
    }
}
