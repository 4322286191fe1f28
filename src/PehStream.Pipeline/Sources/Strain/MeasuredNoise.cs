using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Conditioning;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>The noise curve of recorded strain at one moment, which gives an injection its optimal SNR.</summary>
internal static class MeasuredNoise
{
    /// <summary>
    /// These stay within the strain that every batch has around itself, so the cut of the batches changes nothing.
    /// </summary>
    private const int SecondsBefore = 64;

    private const int SecondsAfter = 16;
    private const int FewestSegments = 2;
    private const int LowHz = 20;
    private const int HighHz = 512;

    /// <summary>Null in a gap, and where there is too little strain to tell.</summary>
    public static AsdCurve? Around(long sample, DetectorChannel channel, Settings settings)
    {
        long second = sample / SampleClock.RateHz;
        if (channel.StrainToSearch is not { } strain || second >= strain.WholeEndSecond || !HasDataAt(sample, strain))
        {
            return null;
        }

        // A search with a stride does not wait for what comes after.
        long middle = second - (second % Periodogram.StepSeconds);
        long end = Math.Min(strain.WholeEndSecond, middle + (settings.Search.StrideSeconds > 0 ? 0 : SecondsAfter));
        var estimator = new Periodogram.Estimator(strain.RateHz, HighHz);
        List<Periodogram> segments = [];
        for (long start = middle - SecondsBefore; start + Periodogram.Seconds <= end; start += Periodogram.StepSeconds)
        {
            if (estimator.Measure(strain.Seconds(start, start + Periodogram.Seconds)) is { } segment)
            {
                segments.Add(segment);
            }
        }

        return segments.Count < FewestSegments ? null : CurveOf(segments);
    }

    private static bool HasDataAt(long sample, StrainBuffer strain)
    {
        (long second, long rest) = Math.DivRem(sample, SampleClock.RateHz);
        return double.IsFinite(strain.Seconds(second, second + 1)[(int)rest * (strain.RateHz / SampleClock.RateHz)]);
    }

    private static AsdCurve CurveOf(List<Periodogram> segments)
    {
        (double[] power, int kept) = Periodogram.RobustMean(segments);

        // An SNR divides by the spectrum, and the inverse of a mean of n periodograms is too high by n / (n - 1).
        double unbiasing = kept / Math.Max(1.0, kept - 1);
        const int FirstBin = Periodogram.Seconds * LowHz;
        IEnumerable<int> bins = Enumerable.Range(FirstBin, power.Length - FirstBin);
        return new AsdCurve(
            [.. bins.Select(bin => ((double)bin / Periodogram.Seconds, Math.Sqrt(unbiasing * power[bin])))]);
    }
}
