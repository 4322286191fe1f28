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
    public double LouderThanHz(double amplitudeSigma) =>
        _population.LouderThanHz(Math.Max(1e-9, amplitudeSigma - NoiseSigma), AntennaFactor);

    /// <summary>The amplitude PEH.</summary>
    public double HorizonSigma(double r0, double eps, double seconds) =>
        NoiseSigma + PulseSigma(_population, Horizon.RateHz(eps, seconds) / r0);

    private static double PulseSigma(Population population, double unitRateHz) =>
        population.AmplitudeSigma(
            population.Cosmology.LuminosityDistanceMpc(Math.Max(1e-9, population.Rate.RedshiftWithin(unitRateHz))),
            AntennaFactor);
}
