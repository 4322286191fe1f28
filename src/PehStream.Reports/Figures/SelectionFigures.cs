using MathNet.Numerics.Distributions;
using OxyPlot;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Selection;

namespace PehStream.Reports.Figures;

/// <summary>The figures of a catalog with a selection: what was observed, beside what the best estimate expects.</summary>
internal sealed class SelectionFigures
{
    private const string DistanceTitle = "luminosity distance (Mpc)";

    /// <summary>The counts that bound a central 90% range.</summary>
    private const double LowQuantile = 0.05;
    private const double HighQuantile = 0.95;

    private readonly FitResult _result;
    private readonly SelectionSummary _selection;
    private readonly Estimate _best;
    private readonly CatalogEvent[] _events;

    private SelectionFigures(FitResult result, SelectionSummary selection, Estimate best, CatalogEvent[] events)
    {
        _result = result;
        _selection = selection;
        _best = best;
        _events = events;
    }

    private Survey Survey => _selection.Survey;

    private OxyColor Color => EventFigures.ColorOf(_best.Method);

    private double NearestMpc => _events.Min(each => each.Value);

    private double FarthestMpc => _events.Max(each => each.Value);

    private FigureAxis LogDistanceAxis => new(DistanceTitle, IsLog: true, Min: NearestMpc / 4, Max: 2 * FarthestMpc);

    public static IEnumerable<Figure> Of(FitResult result, SelectionSummary selection, Observation.OfDistances catalog)
    {
        CatalogEvent[] events = [.. catalog.Events.Where(each => each.Value <= selection.Survey.LimitMpc)];
        if (events.Length == 0 || result.Best is not { } best || best.Model != selection.Model)
        {
            return [];
        }

        var figures = new SelectionFigures(result, selection, best, events);
        return [figures.Histogram(), figures.Cumulative(), figures.ByRun(), figures.RecordsInBand(), figures.OverTime()];
    }

    /// <summary>The central 90% of a Poisson count.</summary>
    private static (double Low, double High) RangeOf(double expected)
    {
        int lowest = (int)Math.Max(0, expected - (3 * Math.Sqrt(expected)));
        int Quantile(double chance) =>
            Enumerable.Range(lowest, int.MaxValue - lowest).First(count => Poisson.CDF(expected, count) >= chance);
        return expected > 0 ? (Quantile(LowQuantile), Quantile(HighQuantile)) : (0, 0);
    }

    private double ExpectedWithin(double distanceMpc) =>
        _best.R0.Median * Survey.NearerGpc3Years(distanceMpc, Survey.LiveSeconds);

    private Figure Histogram()
    {
        int bins = (int)Math.Clamp(Math.Sqrt(_events.Length), 4, 30);
        double widthMpc = 1.2 * FarthestMpc / bins;
        ILookup<int, CatalogEvent> byBin = _events.ToLookup(each => (int)(each.Value / widthMpc));
        double[] expected =
            [.. Enumerable.Range(0, bins).Select(bin => ExpectedWithin((bin + 1) * widthMpc) - ExpectedWithin(bin * widthMpc))];

        // Each bin has two corners, just inside its edges.
        const double Inset = 1e-6;
        double[] cornersMpc =
            [.. Enumerable.Range(0, bins).SelectMany(bin => new[] { (bin + Inset) * widthMpc, (bin + 1 - Inset) * widthMpc })];
        (double, double) Observed(int bin) => ((bin + 0.5) * widthMpc, byBin[bin].Count());
        double ExpectedAt(double distanceMpc) => expected[(int)(distanceMpc / widthMpc)];
        return new Figure(
                "distances",
                "The distribution of distance: the events in each bin, and what the selection expects at the fitted r0.",
                new FigureAxis(DistanceTitle, Min: 0, Max: bins * widthMpc),
                new FigureAxis($"events in {widthMpc:N0} Mpc (count)", Min: 0))
            .Band("90% range", Color, cornersMpc, distanceMpc => RangeOf(ExpectedAt(distanceMpc)))
            .Line("expected", Color, cornersMpc.Select(distanceMpc => (distanceMpc, ExpectedAt(distanceMpc))))
            .Points("observed", Figure.Ink, Enumerable.Range(0, bins).Select(Observed));
    }

    private Figure Cumulative()
    {
        FigureAxis distance = LogDistanceAxis;
        double[] distancesMpc = Figure.LogSteps(distance.Min, distance.Max);
        return new Figure(
                "counts",
                "The cumulative count of events. The expected count levels off where the searches stop finding mergers.",
                distance,
                new FigureAxis("events within it (count)", IsLog: true, Min: 0.5, Max: 3 * _events.Length))
            .Points("observed", Figure.Faint, EventFigures.Ranks(_events.Select(each => each.Value).Order()), size: 3)
            .Line("expected", Color, distancesMpc.Select(distanceMpc => (distanceMpc, ExpectedWithin(distanceMpc))));
    }

    private Figure ByRun()
    {
        const int FramePixels = 150;
        const int RowPixels = 45;
        IReadOnlyList<RunCount> runs = _selection.Runs;
        double most = runs.Max(run => Math.Max(run.Observed, RangeOf(run.Expected).High));
        var figure = new Figure(
            "runs",
            "The count by run, beside that run's share of all the events, by its volume-time.",
            new FigureAxis("events (count)", Min: -0.02 * most, Max: 1.05 * most),
            FigureAxis.OfRows([.. runs.Select(run => FigureAxis.Drawable(run.Name))]))
        {
            Height = FramePixels + (RowPixels * runs.Count),
        };
        foreach ((int row, RunCount run) in runs.Index())
        {
            (double low, double high) = RangeOf(run.Expected);
            figure
                .Line(row == 0 ? "90% range" : null, OxyColor.FromAColor(70, Color), [(low, row), (high, row)], thickness: 14)
                .Line(row == 0 ? "expected" : null, Color, [(run.Expected, row - 0.3), (run.Expected, row + 0.3)]);
        }

        return figure.Points("observed", Figure.Ink, runs.Select((run, row) => ((double)run.Observed, (double)row)), size: 4.5);
    }

    private Figure RecordsInBand()
    {
        FigureAxis time = EventFigures.TimeAxis(_result);
        FigureAxis distance = LogDistanceAxis;
        double? HorizonMpc(double eps, double seconds) => Survey.HorizonMpc(_best.R0.Median, eps, seconds);

        // Until an event is all but certain, the band has no far edge.
        (double?, double?) Edges(double seconds) =>
            HorizonMpc(Horizon.UnlikelyEps, seconds) is { } nearMpc
                ? (nearMpc, HorizonMpc(Horizon.LikelyEps, seconds) ?? (2 * distance.Max))
                : (null, null);

        double[] seconds = Figure.LogSteps(time.Min, time.Max, count: 160);
        var figure = new Figure(
            "horizon",
            $"The probability event horizon: the nearest event so far, in the 90% band that the {Names.Of(_best.Method)} "
                + "estimate and each run's sensitivity give.",
            time,
            distance);
        return figure
            .Band("90% band", Color, seconds, Edges)
            .Line("median", Color, seconds.Select(at => (at, HorizonMpc(Horizon.MedianEps, at) ?? double.NaN)), isDashed: true)
            .WithRecords(_result);
    }

    private Figure OverTime()
    {
        FigureAxis distance = LogDistanceAxis;
        var figure = new Figure(
            "events",
            "The events over time. Dashes part the runs.",
            new FigureAxis("live time (days)", Min: 0, Max: Survey.LiveSeconds / SampleClock.SecondsPerDay),
            distance);
        double days = 0;
        foreach (RunCount run in _selection.Runs.SkipLast(1))
        {
            days += run.LiveSeconds / SampleClock.SecondsPerDay;
            figure.Line(title: null, Figure.Ink, [(days, distance.Min), (days, distance.Max)], isDashed: true, thickness: 0.8);
        }

        (double, double) Timed(CatalogEvent each) => (_result.Observation.LiveTime.DaysBefore(each.TimeGps), each.Value);
        return figure
            .Points("events", Figure.Faint, _events.Select(Timed), size: 2.5)
            .Points("records", Figure.Palette[1], _result.Records.Select(Timed));
    }
}
