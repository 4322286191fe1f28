using PehStream.Core.Configuration;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>One detector's noise, on the bins and in the units of a <see cref="Periodogram"/>.</summary>
internal sealed class MeasuredSpectrum
{
    public const int BinsPerHz = Periodogram.Seconds;

    /// <summary>A bin is part of a line if it is this many standard deviations above the trend.</summary>
    private const double LineSigmas = 4;

    /// <summary>A bin is in a notch, which somebody cut into the strain, if it is this many times under the trend.</summary>
    private const double NotchDepth = 5;

    /// <summary>How far the smoothing reaches to each side, as a share of the frequency.</summary>
    private const double SmoothingShare = 0.03;

    /// <summary>No detector is this noisy, so such data are not in units of strain.</summary>
    private const double MostStrainPower = 1e-20;

    public MeasuredSpectrum(double[] meanPower, int segments, SearchBand band)
    {
        Power = Smoothed(meanPower, segments);
        double[] trend = SpectrumTrend.Of(meanPower, reachShare: 0.15, leastReachBins: 8);
        PowerToWhiten = [.. Power.Select((power, bin) => power < trend[bin] / NotchDepth ? trend[bin] : power)];
        Passband = Passband.Find(trend, band);
        Passband.Guard(PowerToWhiten, trend);
        double middle = trend[100 * BinsPerHz];
        LooksWhitened = middle > MostStrainPower && trend[25 * BinsPerHz] < 2 * middle && Passband.LowHz is null;
    }

    /// <summary>The noise that the strain has.</summary>
    public double[] Power { get; }

    /// <summary>
    /// The same, but raised wherever the strain was filtered before it came. Such frequencies look quiet, and would get all of
    /// the weight, but the filter took the signal out of them too.
    /// </summary>
    public double[] PowerToWhiten { get; }

    public Passband Passband { get; }

    /// <summary>Whether it is far too high for strain, and lacks a detector's wall of noise at low frequencies.</summary>
    public bool LooksWhitened { get; }

    /// <summary>Between the bins it follows a straight line, and above them it is zero.</summary>
    public double PowerAt(double hz)
    {
        int bin = (int)(hz * BinsPerHz);
        return bin + 1 < Power.Length ? double.Lerp(Power[bin], Power[bin + 1], (hz * BinsPerHz) - bin) : 0;
    }

    /// <summary>
    /// The scatter of a measured spectrum costs SNR, so each bin that is not in a line shares with its neighbours.
    /// </summary>
    private static double[] Smoothed(double[] power, int segments)
    {
        double[] trend = SpectrumTrend.Of(power, 2 * SmoothingShare, leastReachBins: 6);
        double lineRatio = 1 + (LineSigmas / Math.Sqrt(segments)) + (LineSigmas / segments);
        bool StandsOut(int bin) => power[bin] > lineRatio * trend[bin] || power[bin] < trend[bin] / (NotchDepth * lineRatio);
        bool IsPlain(int bin) =>
            !StandsOut(Math.Max(bin - 1, 0)) && !StandsOut(bin) && !StandsOut(Math.Min(bin + 1, power.Length - 1));

        double[] ratioBefore = new double[power.Length + 1];
        int[] plainBefore = new int[power.Length + 1];
        for (int bin = 0; bin < power.Length; bin++)
        {
            bool isPlain = IsPlain(bin);
            ratioBefore[bin + 1] = ratioBefore[bin] + (isPlain ? power[bin] / trend[bin] : 0);
            plainBefore[bin + 1] = plainBefore[bin] + (isPlain ? 1 : 0);
        }

        double[] smoothed = [.. power];
        for (int bin = 0; bin < power.Length; bin++)
        {
            if (plainBefore[bin + 1] > plainBefore[bin])
            {
                int reach = Math.Max(2, (int)(SmoothingShare * bin));
                (int first, int end) = (Math.Max(0, bin - reach), Math.Min(power.Length, bin + reach + 1));
                smoothed[bin] = trend[bin] * (ratioBefore[end] - ratioBefore[first]) / (plainBefore[end] - plainBefore[first]);
            }
        }

        return smoothed;
    }
}
