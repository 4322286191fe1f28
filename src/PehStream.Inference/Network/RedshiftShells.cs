using System.Numerics.Tensors;
using PehStream.Core.Sky;

namespace PehStream.Inference.Network;

/// <summary>
/// A population in shells of even width in log z, and the share of the injections that each gets. Those shares come from
/// rough guesses. They set only where the effort goes, and bias nothing, since each injection is weighted by its odds.
/// </summary>
internal sealed class RedshiftShells
{
    private const double LogStep = 0.01;
    private const double NearestRedshift = 1e-7;

    private readonly double _maxRedshift;
    private readonly MergerRate _rate;
    private readonly double[] _cumulativeShares;

    /// <summary>The SNR is the one at which a pulse has an even chance of a trigger.</summary>
    public RedshiftShells(Population population, double typicalGain, double triggerSnr)
    {
        _maxRedshift = population.Settings.MaxRedshift;
        _rate = new MergerRate(population.Cosmology, evolution: _ => 1, _maxRedshift);
        _cumulativeShares = new double[1 + (int)(Math.Log(_maxRedshift / NearestRedshift) / LogStep)];
        for (int shell = 0; shell < Count; shell++)
        {
            double worth = WorthOf(RedshiftAt(shell + 0.5), population, typicalGain, triggerSnr);
            _cumulativeShares[shell + 1] = _cumulativeShares[shell] + worth;
        }

        TensorPrimitives.Divide(_cumulativeShares, _cumulativeShares[^1], _cumulativeShares);
    }

    public int Count => _cumulativeShares.Length - 1;

    /// <summary>
    /// How much an injection of this optimal SNR tells, from 0 to 1: about the root of its chance of a trigger.
    /// </summary>
    public static double Promise(double optimalSnr, double triggerSnr)
    {
        const double RecoveredShare = 0.9;
        const double ScatterSnr = 1.4;
        const double LeastPromise = 0.003;

        double shortfall = Math.Max(0, triggerSnr - (RecoveredShare * optimalSnr)) / ScatterSnr;
        return Math.Max(LeastPromise, Math.Exp(-0.5 * shortfall * shortfall));
    }

    /// <summary>The weight of each shell under a history.</summary>
    public double[] Weights(Func<double, double> evolution) =>
        [.. Enumerable.Range(0, Count).Select(shell => evolution(RedshiftAt(shell + 0.5)))];

    /// <summary>The injection at a quantile from 0 to 1, the farthest first. Its rate is for one injection in all.</summary>
    public (int Shell, double Redshift, double Hz) At(double quantile)
    {
        int found = Array.BinarySearch(_cumulativeShares, quantile);
        int shell = Math.Min(Count - 1, found >= 0 ? found : ~found - 1);
        double share = _cumulativeShares[shell + 1] - _cumulativeShares[shell];
        double redshift = RedshiftAt(shell + ((quantile - _cumulativeShares[shell]) / share));
        return (shell, redshift, ShellHz(redshift) / share);
    }

    private double RedshiftAt(double position) => _maxRedshift * Math.Exp(-LogStep * position);

    private double ShellHz(double redshift) => _rate.PerRedshiftHz(redshift) * redshift * LogStep;

    private double WorthOf(double redshift, Population population, double typicalGain, double triggerSnr)
    {
        const double PeakRedshift = 1.5;
        const double EvolutionSlope = 2.5;
        const double GoodAntenna = 0.7;

        // The records lie among the rare loud mergers, which therefore get more than their share.
        const double LoudSnr = 12;
        const double MostLoudness = 100;
        const double LoudnessPower = 2;

        double amplitudeSigma = population.AmplitudeSigma(population.Cosmology.LuminosityDistanceMpc(redshift), GoodAntenna);
        double snr = typicalGain * amplitudeSigma * GaussianPulse.SnrPerAmplitude(population.HalfWidthSamples(redshift));
        double evolution = Math.Pow(1 + Math.Min(redshift, PeakRedshift), EvolutionSlope);
        double loudness = Math.Pow(Math.Clamp(snr / LoudSnr, 1, MostLoudness), LoudnessPower);
        return ShellHz(redshift) * evolution * Promise(snr, triggerSnr) * loudness;
    }
}
