using System.Numerics.Tensors;
using PehStream.Inference.Response;
using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>
/// All triggers as a Poisson mixture of mergers and false alarms, told apart by SNR alone (Farr et al. 2015, arXiv:1302.5341).
/// The number of false alarms is free, with a Jeffreys prior.
/// </summary>
internal sealed class MixtureFit
{
    /// <summary>
    /// The root of a Poisson mean is known to about 1/2 whatever its size, so one grid around the peak serves all.
    /// </summary>
    private const double RootStep = 0.4;
    private const int RootSteps = 12;

    private readonly double[] _counts, _signal, _noiseShare, _scratch;
    private readonly double _signalExposure, _events;
    private readonly bool _hasNoise;

    /// <summary>Fits the triggers in each bin of SNR, over a live time.</summary>
    public MixtureFit(double[] counts, double liveSeconds, Spectrum signal, Spectrum noise, double deadSeconds)
    {
        // Triggers beyond those that the noise model expects also hide the quieter ones in their slices.
        double[] above = Spectrum.SumsFromTop(counts), noiseAboveHz = Spectrum.SumsFromTop(noise.BinHz);
        double Excess(int bin) => Math.Max(0, above[bin + 1] - (liveSeconds * noiseAboveHz[bin + 1]));
        double[] openSeconds =
        [
            .. counts.Select((_, bin) => Math.Max(liveSeconds / 20, liveSeconds - (deadSeconds * Excess(bin)))),
        ];
        SignalPerR0 = [.. openSeconds.Select((seconds, bin) => seconds * signal.BinHz[bin])];
        double[] noiseCounts = [.. openSeconds.Select((seconds, bin) => seconds * noise.BinHz[bin])];
        ModelFalseAlarms = noiseCounts.Sum();
        _hasNoise = ModelFalseAlarms > 1e-3;
        NoiseShare = Array.ConvertAll(noiseCounts, count => _hasNoise ? count / ModelFalseAlarms : 0);

        int[] filled = [.. Enumerable.Range(0, counts.Length).Where(bin => counts[bin] > 0)];
        _counts = Array.ConvertAll(filled, bin => counts[bin]);
        _signal = Array.ConvertAll(filled, bin => Math.Max(1e-100, SignalPerR0[bin]));
        _noiseShare = Array.ConvertAll(filled, bin => NoiseShare[bin]);
        _scratch = new double[filled.Length];
        (_signalExposure, _events) = (SignalPerR0.Sum(), above[0]);

        Posterior = Posterior.OfRate(LogLikelihood, _events, _signalExposure);
        FalseAlarms = BestFalseAlarms(Posterior.Interval.Median);
    }

    public Posterior Posterior { get; }

    /// <summary>The best number of false alarms at the median r0.</summary>
    public double FalseAlarms { get; }

    /// <summary>The number that white Gaussian noise gives.</summary>
    public double ModelFalseAlarms { get; }

    public double[] SignalPerR0 { get; }

    public double[] NoiseShare { get; }

    /// <summary>The fitted number of triggers in each bin.</summary>
    public double[] Expected()
    {
        double r0 = Posterior.Interval.Median;
        return [.. SignalPerR0.Zip(NoiseShare, (signal, share) => (r0 * signal) + (FalseAlarms * share))];
    }

    /// <summary>The chance that a trigger in each bin is there because of a merger, over the posterior of r0.</summary>
    public double[] AstrophysicalChances()
    {
        (double R0, double Share, double FalseAlarms)[] points =
        [
            .. Posterior.Shares.Select(point => (point.Value, point.Share, BestFalseAlarms(point.Value))),
        ];
        double Chance(int bin) =>
            NoiseShare[bin] == 0
                ? 1
                : points.Sum(point =>
                    point.Share
                    * point.R0
                    * SignalPerR0[bin]
                    / Math.Max(1e-300, (point.R0 * SignalPerR0[bin]) + (point.FalseAlarms * NoiseShare[bin])));
        return [.. Enumerable.Range(0, NoiseShare.Length).Select(bin => Math.Min(1, Chance(bin)))];
    }

    private double LogLikelihood(double r0)
    {
        if (!_hasNoise)
        {
            return LogLikelihood(r0, 0);
        }

        // The likelihood is even in the root, so the grid's mirror image fills in below zero.
        int centre = (int)Math.Round(Math.Sqrt(BestFalseAlarms(r0)) / RootStep);
        double[] terms =
        [
            .. Enumerable.Range(centre - RootSteps, (2 * RootSteps) + 1).Where(step => step >= 0)
                .Select(step => LogLikelihood(r0, Math.Pow(step * RootStep, 2)) + (step == 0 ? -Math.Log(2) : 0)),
        ];
        double peak = terms.Max();
        return double.IsFinite(peak) ? peak + Math.Log(terms.Sum(term => Math.Exp(term - peak))) : peak;
    }

    private double LogLikelihood(double r0, double falseAlarms)
    {
        for (int i = 0; i < _scratch.Length; i++)
        {
            _scratch[i] = Math.Log((r0 * _signal[i]) + (falseAlarms * _noiseShare[i]));
        }

        return (_scratch.Length == 0 ? 0 : TensorPrimitives.Dot<double>(_counts, _scratch))
            - (r0 * _signalExposure)
            - falseAlarms;
    }

    /// <summary>Bisects on the slope of the likelihood, which only falls.</summary>
    private double BestFalseAlarms(double r0)
    {
        double low = 0, high = _hasNoise ? _events : 0;
        while (high - low > 0.01)
        {
            double middle = (low + high) / 2, slope = -1;
            for (int i = 0; i < _counts.Length; i++)
            {
                slope += _noiseShare[i] == 0 ? 0 : _counts[i] * _noiseShare[i] / ((r0 * _signal[i]) + (middle * _noiseShare[i]));
            }

            (low, high) = slope > 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
