using System.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Sky;

namespace PehStream.Core.Search.Bank.Ranking;

/// <summary>
/// How likely a merger is to give two detectors some differences in time, phase and amplitude (Nitz et al. 2017,
/// arXiv:1705.01513). It is a histogram of seeded mergers from all directions, with the errors of a faint detection.
/// </summary>
internal sealed class ArrivalTable
{
    /// <summary>What the window allows beyond the time that light takes.</summary>
    private const double TimingErrorSeconds = 0.002;

    private const int Draws = 200_000;
    private const double BinSeconds = 0.0005;
    private const int PhaseBins = 24;
    private const int RatioBins = 21;
    private const double BinLogRatio = 0.2;

    // The errors of the differences, for a pair of 30 suns with an SNR of 5.5 in each detector. The smoothing adds to them.
    private const double ErrorSeconds = 0.0008;
    private const double ErrorRadians = 0.25;
    private const double ErrorLogRatio = 0.22;

    /// <summary>A peak that is late has its phase turned on at this frequency.</summary>
    private const double MeanHz = 80;

    /// <summary>This share is spread evenly, for waveforms and calibrations that are not as assumed.</summary>
    private const double EvenShare = 0.005;

    private readonly int _timeBins;
    private readonly float[] _logDensities;

    public ArrivalTable(Site first, Site second)
    {
        WindowSeconds = first.LightSecondsTo(second) + TimingErrorSeconds;
        _timeBins = (int)Math.Ceiling(2 * WindowSeconds / BinSeconds) + 1;
        double[] weights = Histogram(first, second);
        Smooth(weights, stride: 1, RatioBins, wraps: false);
        Smooth(weights, stride: RatioBins, PhaseBins, wraps: true);
        Smooth(weights, stride: RatioBins * PhaseBins, _timeBins, wraps: false);

        double total = weights.Sum();
        double binVolume = BinSeconds * (Math.Tau / PhaseBins) * BinLogRatio;
        _logDensities = [.. weights.Select(
            weight => (float)Math.Log(double.Lerp(weight / total, 1.0 / weights.Length, EvenShare) / binVolume))];
        MostLogDensity = _logDensities.Max();
    }

    /// <summary>How far apart two peaks of one merger may be.</summary>
    public double WindowSeconds { get; }

    public float MostLogDensity { get; }

    /// <summary>For each second, radian and unit of the log of the ratio.</summary>
    /// <param name="first">The first site's peak.</param>
    /// <param name="second">The second site's.</param>
    /// <param name="laterSeconds">How much later the second is, within the window.</param>
    public float LogDensity(in SnrPeak first, in SnrPeak second, double laterSeconds) => _logDensities[IndexOf(
        laterSeconds,
        second.PhaseRadians - first.PhaseRadians,
        Math.Log(second.Snr / first.Snr) + first.LogSigma - second.LogSigma)];

    private static (Complex Amplitude, double DelaySeconds) Heard(Site site, in SkyPosition wave, double cosInclination)
    {
        var response = SiteResponse.Of(site, wave);
        return (response.AntennaFor(cosInclination), response.DelaySeconds);
    }

    /// <summary>Shares each bin with its two neighbours along one axis.</summary>
    private static void Smooth(double[] weights, int stride, int bins, bool wraps)
    {
        double[] rough = [.. weights];
        for (int index = 0; index < weights.Length; index++)
        {
            int bin = index / stride % bins;
            int before = wraps ? (bin + bins - 1) % bins : Math.Max(0, bin - 1);
            int after = wraps ? (bin + 1) % bins : Math.Min(bins - 1, bin + 1);
            weights[index] =
                (2 * rough[index]) + rough[index + ((before - bin) * stride)] + rough[index + ((after - bin) * stride)];
        }
    }

    private double[] Histogram(Site first, Site second)
    {
        double[] weights = new double[_timeBins * PhaseBins * RatioBins];
        var random = new SplitMix(SplitMix.Key(0, "arrivals"));
        for (int draw = 0; draw < Draws; draw++)
        {
            var wave = new SkyPosition(
                SinDeclination: (2 * random.NextUniform()) - 1,
                Longitude: Math.SinCos(Math.Tau * random.NextUniform()),
                TwoPsi: Math.SinCos(Math.Tau * random.NextUniform()));
            double cosInclination = (2 * random.NextUniform()) - 1;
            (Complex one, double oneSeconds) = Heard(first, wave, cosInclination);
            (Complex other, double otherSeconds) = Heard(second, wave, cosInclination);

            double errorSeconds = ErrorSeconds * random.NextGaussian();
            double laterSeconds = otherSeconds - oneSeconds + errorSeconds;
            double radians = (other / one).Phase + (Math.Tau * MeanHz * errorSeconds) + (ErrorRadians * random.NextGaussian());
            double logRatio = Math.Log(other.Magnitude / one.Magnitude) + (ErrorLogRatio * random.NextGaussian());
            if (Math.Abs(laterSeconds) <= WindowSeconds)
            {
                // The weight is the volume from which it would be heard.
                weights[IndexOf(laterSeconds, radians, logRatio)] += Math.Pow(one.Magnitude * other.Magnitude, 1.5);
            }
        }

        return weights;
    }

    private int IndexOf(double laterSeconds, double radians, double logRatio)
    {
        int time = Math.Clamp((int)((laterSeconds + WindowSeconds) / BinSeconds), 0, _timeBins - 1);
        double turns = radians / Math.Tau;
        int phase = Math.Min(PhaseBins - 1, (int)((turns - Math.Floor(turns)) * PhaseBins));
        int ratio = Math.Clamp((int)Math.Round(logRatio / BinLogRatio) + (RatioBins / 2), 0, RatioBins - 1);
        return (((time * PhaseBins) + phase) * RatioBins) + ratio;
    }
}
