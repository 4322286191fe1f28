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

    /// <summary>However many louder triggers there are, a bin keeps one part in this many of the live time.</summary>
    private const double MostHidingFactor = 20;

    /// <summary>Where the model expects no more false alarms than this, the fit has none.</summary>
    private const double NegligibleFalseAlarms = 1e-3;
    private const double FalseAlarmTolerance = 0.01;

    // These floors keep a logarithm and a quotient finite where the model expects nothing.
    private const double LeastSignal = 1e-100;
    private const double LeastExpected = 1e-300;

    // Only the bins that hold triggers.
    private readonly double[] _counts;
    private readonly double[] _signal;
    private readonly double[] _noiseShare;
    private readonly double[] _logExpected;

    private readonly double _signalExposure;
    private readonly double _events;
    private readonly bool _hasNoise;

    /// <summary>Fits the triggers in each bin of SNR, over a live time.</summary>
    public MixtureFit(double[] counts, double liveSeconds, Spectrum signal, Spectrum noise, double deadSeconds)
    {
        double[] countsAbove = Spectrum.SumsFromTop(counts);
        double[] openSeconds = OpenSeconds(countsAbove, liveSeconds, noise, deadSeconds);
        SignalPerR0 = [.. openSeconds.Select((seconds, bin) => seconds * signal.BinHz[bin])];
        _signalExposure = SignalPerR0.Sum();
        _events = countsAbove[0];

        double[] noiseCounts = [.. openSeconds.Select((seconds, bin) => seconds * noise.BinHz[bin])];
        ModelFalseAlarms = noiseCounts.Sum();
        _hasNoise = ModelFalseAlarms > NegligibleFalseAlarms;
        NoiseShare = Array.ConvertAll(noiseCounts, count => _hasNoise ? count / ModelFalseAlarms : 0);

        int[] filledBins = [.. Enumerable.Range(0, counts.Length).Where(bin => counts[bin] > 0)];
        _counts = Array.ConvertAll(filledBins, bin => counts[bin]);
        _signal = Array.ConvertAll(filledBins, bin => Math.Max(LeastSignal, SignalPerR0[bin]));
        _noiseShare = Array.ConvertAll(filledBins, bin => NoiseShare[bin]);
        _logExpected = new double[filledBins.Length];

        Posterior = Posterior.OfRate(MarginalLogLikelihood, _events, _signalExposure);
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
        double[] chances = new double[NoiseShare.Length];
        for (int bin = 0; bin < chances.Length; bin++)
        {
            chances[bin] = AstrophysicalChance(bin, points);
        }

        return chances;
    }

    /// <summary>
    /// The live time in which each bin can be seen. Triggers beyond those that the noise model expects also hide the quieter
    /// ones in their slices.
    /// </summary>
    private static double[] OpenSeconds(double[] countsAbove, double liveSeconds, Spectrum noise, double deadSeconds)
    {
        double[] noiseAboveHz = Spectrum.SumsFromTop(noise.BinHz);
        double leastSeconds = liveSeconds / MostHidingFactor;
        double[] openSeconds = new double[countsAbove.Length - 1];
        for (int bin = 0; bin < openSeconds.Length; bin++)
        {
            double louderFalseAlarms = liveSeconds * noiseAboveHz[bin + 1];
            double excess = Math.Max(0, countsAbove[bin + 1] - louderFalseAlarms);
            openSeconds[bin] = Math.Max(leastSeconds, liveSeconds - (deadSeconds * excess));
        }

        return openSeconds;
    }

    private double AstrophysicalChance(int bin, (double R0, double Share, double FalseAlarms)[] points)
    {
        if (NoiseShare[bin] == 0)
        {
            return 1;
        }

        double chance = 0;
        foreach ((double r0, double share, double falseAlarms) in points)
        {
            double expected = (r0 * SignalPerR0[bin]) + (falseAlarms * NoiseShare[bin]);
            chance += share * r0 * SignalPerR0[bin] / Math.Max(LeastExpected, expected);
        }

        return Math.Min(1, chance);
    }

    /// <summary>The number of false alarms is summed out, on a grid in its root.</summary>
    private double MarginalLogLikelihood(double r0)
    {
        if (!_hasNoise)
        {
            return LogLikelihood(r0, falseAlarms: 0);
        }

        int centre = (int)Math.Round(Math.Sqrt(BestFalseAlarms(r0)) / RootStep);
        int first = Math.Max(0, centre - RootSteps);
        int last = centre + RootSteps;
        double[] logTerms = new double[last - first + 1];
        for (int step = first; step <= last; step++)
        {
            double falseAlarms = Math.Pow(step * RootStep, 2);
            logTerms[step - first] = LogLikelihood(r0, falseAlarms);
        }

        // The likelihood is even in the root, so the grid's mirror image fills in below zero, and shares the point at zero.
        if (first == 0)
        {
            logTerms[0] -= Math.Log(2);
        }

        return LogOfSum(logTerms);
    }

    private static double LogOfSum(double[] logTerms)
    {
        double peak = logTerms.Max();
        if (!double.IsFinite(peak))
        {
            return peak;
        }

        double sumOverPeak = logTerms.Sum(term => Math.Exp(term - peak));
        return peak + Math.Log(sumOverPeak);
    }

    private double LogLikelihood(double r0, double falseAlarms)
    {
        for (int i = 0; i < _logExpected.Length; i++)
        {
            _logExpected[i] = Math.Log((r0 * _signal[i]) + (falseAlarms * _noiseShare[i]));
        }

        double logDensity = _counts.Length == 0 ? 0 : TensorPrimitives.Dot<double>(_counts, _logExpected);
        double mergers = r0 * _signalExposure;
        return logDensity - mergers - falseAlarms;
    }

    /// <summary>Bisects on the slope of the likelihood, which only falls.</summary>
    private double BestFalseAlarms(double r0)
    {
        double low = 0;
        double high = _hasNoise ? _events : 0;
        while (high - low > FalseAlarmTolerance)
        {
            double middle = (low + high) / 2;
            if (SlopeInFalseAlarms(r0, middle) > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return (low + high) / 2;
    }

    private double SlopeInFalseAlarms(double r0, double falseAlarms)
    {
        double slope = -1;
        for (int i = 0; i < _counts.Length; i++)
        {
            if (_noiseShare[i] != 0)
            {
                double expected = (r0 * _signal[i]) + (falseAlarms * _noiseShare[i]);
                slope += _counts[i] * _noiseShare[i] / expected;
            }
        }

        return slope;
    }
}
