using OxyPlot;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Inference;

namespace PehStream.Reports.Figures;

/// <summary>The parts that the figures of triggers and of catalogs have in common.</summary>
internal static class EventFigures
{
    public const string RateTitle = "r0 (per cubic Gpc per year)";

    /// <summary>A logarithmic axis cannot show a time of 0, so earlier records are drawn here.</summary>
    private const double FirstSeconds = 1;

    /// <summary>The live time before a moment, in days.</summary>
    public static double DaysBefore(this LiveTime liveTime, double timeGps) =>
        liveTime.SecondsBefore(timeGps) / SampleClock.SecondsPerDay;

    /// <summary>The estimates under the first star formation model.</summary>
    public static Estimate[] OfFirstModel(FitResult result) =>
        [.. result.Estimates.Where(each => each.Model == result.Estimates[0].Model)];

    /// <summary>The records as points, and as the staircase of the running maximum.</summary>
    public static Figure WithRecords(this Figure figure, FitResult result)
    {
        LiveTime liveTime = result.Observation.LiveTime;
        (double Seconds, double Value)[] records =
            [.. result.Records.Select(each => (Math.Max(FirstSeconds, liveTime.SecondsBefore(each.TimeGps)), each.Value))];
        return figure
            .Line(title: null, Figure.Ink, Staircase(records, liveTime.Seconds))
            .Points("records", Figure.Ink, records);
    }

    /// <summary>For each value, the number of those at or before it in this order.</summary>
    public static IEnumerable<(double, double)> Ranks(IEnumerable<double> ordered) =>
        ordered.Select((value, index) => (value, index + 1.0));

    /// <summary>Live times from a little before the first record to a little after the end.</summary>
    public static FigureAxis TimeAxis(FitResult result)
    {
        LiveTime liveTime = result.Observation.LiveTime;
        double endSeconds = Math.Max(10, liveTime.Seconds);
        double firstRecordSeconds = result.Records
            .Select(each => liveTime.SecondsBefore(each.TimeGps))
            .FirstOrDefault(seconds => seconds >= FirstSeconds, endSeconds);
        double minSeconds = Math.Min(firstRecordSeconds / 3, endSeconds / 100);
        return new FigureAxis("live time (s)", IsLog: true, minSeconds, Max: 1.5 * endSeconds);
    }

    public static OxyColor ColorOf(FitMethod method) => method switch
    {
        FitMethod.Mixture => Figure.Palette[0],
        FitMethod.Records => Figure.Palette[1],
        FitMethod.Counts => Figure.Palette[2],
        FitMethod.Peh => Figure.Palette[3],
        _ => Figure.Palette[4],
    };

    /// <summary>Each record holds until the next, and the last until the end.</summary>
    private static IEnumerable<(double, double)> Staircase((double Seconds, double Value)[] records, double endSeconds)
    {
        for (int i = 0; i < records.Length; i++)
        {
            double untilSeconds = i + 1 < records.Length ? records[i + 1].Seconds : endSeconds;
            yield return records[i];
            yield return (untilSeconds, records[i].Value);
        }
    }
}
