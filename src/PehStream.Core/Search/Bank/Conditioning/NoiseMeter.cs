using PehStream.Core.Batches;
using PehStream.Core.Configuration;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>Measures one detector's noise about a stretch of time. What it keeps between calls only saves work.</summary>
internal sealed class NoiseMeter(int rateHz, SearchBand band)
{
    public const int FewestSegments = 4;

    /// <summary>These span 256 s. More would gain little SNR, and real noise drifts.</summary>
    private const int MostSegments = 127;

    private readonly Periodogram.Estimator _estimator = new(rateHz, Math.Min(rateHz / 2, band.SnrRateHz));
    private readonly Dictionary<long, Periodogram?> _segmentsBySecond = [];

    /// <summary>From the whole segments that are nearest to a time, within some seconds. Null if there are too few.</summary>
    public MeasuredSpectrum? Measure(StrainBuffer strain, (long First, long End) seconds, double middleSecond)
    {
        foreach (long passed in _segmentsBySecond.Keys.Where(second => second < seconds.First))
        {
            _segmentsBySecond.Remove(passed);
        }

        List<Periodogram> segments =
        [
            .. Starts(seconds)
                .OrderBy(start => Math.Abs(start + (Periodogram.Seconds / 2) - middleSecond))
                .Select(start => SegmentFrom(strain, start))
                .OfType<Periodogram>()
                .Take(MostSegments),
        ];
        if (segments.Count < FewestSegments)
        {
            return null;
        }

        (double[] power, int kept) = Periodogram.RobustMean(segments);
        return new MeasuredSpectrum(power, kept, band);
    }

    private static IEnumerable<long> Starts((long First, long End) seconds)
    {
        long first = seconds.First + (seconds.First & 1);
        for (long start = first; start + Periodogram.Seconds < seconds.End; start += Periodogram.StepSeconds)
        {
            yield return start;
        }
    }

    private Periodogram? SegmentFrom(StrainBuffer strain, long start)
    {
        if (!_segmentsBySecond.TryGetValue(start, out Periodogram? segment))
        {
            ReadOnlySpan<double> samples = strain.Seconds(start, start + Periodogram.Seconds);
            segment = double.IsNaN(samples[0]) ? null : _estimator.Measure(samples);
            _segmentsBySecond[start] = segment;
        }

        return segment;
    }
}
