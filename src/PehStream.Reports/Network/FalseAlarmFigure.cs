using MathNet.Numerics;
using PehStream.Core;
using PehStream.Reports.Figures;

namespace PehStream.Reports.Network;

/// <summary>The count of events against inverse false-alarm rate, which shows mergers without any model of them.</summary>
internal static class FalseAlarmFigure
{
    private const double FewestShownEvents = 0.1;

    /// <summary>The events must be in order of significance, and there must be one.</summary>
    public static Figure Of(RatedEvent[] events, double liveSeconds)
    {
        const int BandSteps = 300;
        double liveYears = liveSeconds / SampleClock.SecondsPerYear;
        double[] eventYears = Array.ConvertAll(events, each => each.InverseFalseAlarmSeconds / SampleClock.SecondsPerYear);
        IEnumerable<(double, double)> Counted(bool isBeyondSlides) =>
            EventFigures.Ranks(eventYears).Where((_, index) => events[index].IsBeyondSlides == isBeyondSlides);

        // The axis holds the line from a few accidents down to its foot, wherever the events lie.
        double minYears = Math.Min(eventYears[^1] / 2, liveYears / 5);
        double maxYears = 2 * Math.Max(eventYears[0], liveYears / FewestShownEvents);
        double mostEvents = 2 * Math.Max(5, events.Length);
        double[] years = Figure.LogSteps(Math.Max(minYears, liveYears / (2 * mostEvents)), maxYears, BandSteps);

        var figure = new Figure(
            "ifar",
            "The number of events at or above each inverse false-alarm rate (IFAR). Accidents alone give the coincident "
                + "time over the IFAR, so an excess over the band points to mergers. An event that is louder than "
                + "every slide is drawn at its background time, and its true IFAR may be far longer.",
            new FigureAxis("inverse false-alarm rate (years)", IsLog: true, minYears, maxYears),
            new FigureAxis("events at or above it (count)", IsLog: true, FewestShownEvents, mostEvents));
        return figure
            .Band("90% Poisson band", Figure.Palette[3], years, ifarYears => PoissonBand(liveYears / ifarYears))
            .Line("accidents alone", Figure.Palette[3], years.Select(each => (each, liveYears / each)), isDashed: true)
            .Points("events", Figure.Palette[0], Counted(isBeyondSlides: false), size: 3)
            .Points("louder than every slide", Figure.Palette[1], Counted(isBeyondSlides: true), size: 3);
    }

    /// <summary>The 5% and 95% quantiles of a count. An edge at zero is null, as the axis cannot show it.</summary>
    public static (double? Low, double? High) PoissonBand(double mean)
    {
        double low = PoissonQuantile(mean, probability: 0.05);
        double high = PoissonQuantile(mean, probability: 0.95);
        return (low > 0 ? low : null, high > 0 ? high : null);
    }

    private static double PoissonQuantile(double mean, double probability)
    {
        double ChanceOfAtMost(double events) => SpecialFunctions.GammaUpperRegularized(events + 1, mean);

        // Both quantiles lie above the mean less two standard deviations.
        double count = Math.Max(0, Math.Floor(mean - (2 * Math.Sqrt(mean))));
        while (ChanceOfAtMost(count) < probability)
        {
            count++;
        }

        return count;
    }
}
