using MathNet.Numerics;
using PehStream.Core.Results;

namespace PehStream.Inference.Network;

/// <summary>The events at or above one inverse false-alarm rate, and what accidents alone would give there.</summary>
/// <param name="IfarSeconds">The mean live time between accidents that rank as high.</param>
/// <param name="Events">How many the run has.</param>
/// <param name="Expected">The mean number of accidents.</param>
/// <param name="Low">The 5% quantile of their number.</param>
/// <param name="High">The 95% quantile.</param>
internal readonly record struct IfarPoint(double IfarSeconds, long Events, double Expected, long Low, long High);

/// <summary>
/// The cumulative count of events against inverse false-alarm rate (IFAR). Every event is ranked by all the slides so far,
/// and not by those that it was announced with.
/// </summary>
internal sealed class IfarCurve
{
    private const double LowQuantile = 0.05;
    private const double HighQuantile = 0.95;

    private readonly List<(double LiveSeconds, double AccidentHz)> _combinations = [];
    private readonly List<RankBin> _bins = [];

    public IfarCurve(EventCounts counts)
    {
        foreach ((DetectorSet live, SlideCounts slides) in counts.Background.Combinations)
        {
            if (slides.SlidSamples > 0)
            {
                Add(slides, counts.Cells.Where(each => each.Live == live));
            }
        }
    }

    /// <summary>From the IFAR of the faintest event to the longest that the slides can show, or null without slides.</summary>
    public (double Shortest, double Longest)? RangeSeconds { get; private set; }

    public IfarPoint At(double ifarSeconds)
    {
        double hz = 1 / ifarSeconds;
        long events = (long)Math.Round(_bins.Sum(bin => bin.EventsRarerThan(hz)));

        // This is the live time over the IFAR, until the triggers' threshold leaves no more accidents to count.
        double expected = _combinations.Sum(each => each.LiveSeconds * Math.Min(hz, each.AccidentHz));
        return new IfarPoint(
            ifarSeconds, events, expected, PoissonQuantile(expected, LowQuantile), PoissonQuantile(expected, HighQuantile));
    }

    /// <summary>The least count that is not exceeded with this probability, by bisection.</summary>
    private static long PoissonQuantile(double mean, double probability)
    {
        long low = 0;
        long high = (long)Math.Ceiling(mean + (3 * Math.Sqrt(mean)));
        while (low < high)
        {
            long middle = (low + high) / 2;
            double chanceOfNoMore = SpecialFunctions.GammaUpperRegularized(middle + 1, mean);
            (low, high) = chanceOfNoMore >= probability ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private void Add(SlideCounts slides, IEnumerable<CellCount> cells)
    {
        FalseAlarmCurve curve = slides.FalseAlarms();
        foreach (IGrouping<int, CellCount> bin in cells.GroupBy(each => each.Cell.RankBin))
        {
            double loudEdgeHz = curve.HzAt(InverseAxis.At(bin.Key));
            double faintEdgeHz = curve.HzAt(InverseAxis.At(bin.Key + 1));
            _bins.Add(new RankBin(bin.Sum(each => each.Events), loudEdgeHz, faintEdgeHz));
        }

        double accidentHz = curve.HzAt(rank: 0);
        _combinations.Add((slides.LiveSeconds, accidentHz));
        (double shortest, double longest) = RangeSeconds ?? (double.PositiveInfinity, 0);
        RangeSeconds = (Math.Min(shortest, 1 / accidentHz), Math.Max(longest, slides.SlidSeconds));
    }

    /// <summary>Its events are taken to be spread evenly in false-alarm rate, as accidents are.</summary>
    private readonly record struct RankBin(int Events, double LoudEdgeHz, double FaintEdgeHz)
    {
        public double EventsRarerThan(double hz)
        {
            if (hz >= FaintEdgeHz)
            {
                return Events;
            }

            return hz <= LoudEdgeHz ? 0 : Events * (hz - LoudEdgeHz) / (FaintEdgeHz - LoudEdgeHz);
        }
    }
}
