using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;

namespace PehStream.Reports.Figures;

/// <summary>The figures of a fit to a catalog of distances or brightnesses.</summary>
internal static class CatalogFigures
{
    public static IEnumerable<Figure> Of(FitResult result, Observation.OfDistances catalog)
    {
        Population ModelOf(Estimate fit) =>
            new(
                catalog.Settings.Populations[0] with
                {
                    R0 = fit.R0.Median,
                    StarFormation = fit.Model,
                },
                new Cosmology(catalog.Settings.Cosmology));
        (Estimate Fit, Population Model)[] fits =
        [
            .. result.Estimates.Where(each => each.Model == result.Estimates[0].Model).Select(fit => (fit, ModelOf(fit))),
        ];
        static double? Distance(Population model, double eps, double seconds) =>
            Horizon.Redshift(model, eps, seconds) is { } z ? model.Cosmology.LuminosityDistanceMpc(z) : null;

        return Draw(result, catalog.Events, "luminosity distance (Mpc)", isNearerLouder: true, [.. fits.Select(each => new Model(
            each.Fit.Method,
            distance => each.Fit.R0.Median * each.Model.Rate.WithinHz(each.Model.Cosmology.RedshiftAt(distance)),
            seconds => (Distance(each.Model, Horizon.UnlikelyEps, seconds), Distance(each.Model, Horizon.LikelyEps, seconds))))]);
    }

    public static IEnumerable<Figure> Of(FitResult result, Observation.OfBrightnesses catalog)
    {
        static Model ModelOf((FitMethod Method, PowerLawFit Fit) law)
        {
            (double rateHz, double slope) = (law.Fit.RateHz.Median, law.Fit.Slope.Interval.Median);
            double Level(double eps, double seconds) =>
                law.Fit.Reference * Math.Pow(rateHz / Horizon.RateHz(eps, seconds), 1 / slope);
            return new Model(
                law.Method,
                level => rateHz * Math.Pow(level / law.Fit.Reference, -slope),
                seconds => (Level(Horizon.LikelyEps, seconds), Level(Horizon.UnlikelyEps, seconds)));
        }

        var slopes = new Figure(
            "posteriors",
            "The posterior of the slope alpha.",
            new FigureAxis("alpha (no unit)"),
            new FigureAxis("probability density (per unit alpha)", Min: 0));
        result.PowerLaws.ForEach(law => slopes.Line(Names.Of(law.Method), EventFigures.ColorOf(law.Method), law.Fit.Slope.Curve));
        return
        [
            .. Draw(result, catalog.Events, catalog.Quantity, isNearerLouder: false, result.PowerLaws.ConvertAll(ModelOf)),
            .. result.PowerLaws.Take(1).Select(_ => slopes),
        ];
    }

    private static IEnumerable<Figure> Draw(
        FitResult result, IReadOnlyList<CatalogEvent> events, string quantity, bool isNearerLouder, List<Model> models)
    {
        if (events.Count == 0)
        {
            return [];
        }

        LiveTime live = result.Observation.LiveTime;
        var values = new FigureAxis(
            quantity, IsLog: true, events.Min(each => each.Value) / 2, 2 * events.Max(each => each.Value));
        (double, double) Timed(CatalogEvent each) => (EventFigures.Days(live.SecondsBefore(each.TimeGps)), each.Value);
        Figure overTime = new Figure("events", "The events over time.", new FigureAxis("live time (days)", Min: 0), values)
            .Points("events", Figure.Faint, events.Select(Timed), size: 2.5)
            .Points("records", Figure.Palette[1], result.Records.Select(Timed));

        FigureAxis time = EventFigures.TimeAxis(result);
        var horizon = new Figure(
            "horizon",
            $"The probability event horizon: the {(isNearerLouder ? "nearest" : "brightest")} event so far, "
                + "with the 90% band of each fit.",
            time,
            values);
        var counts = new Figure(
            "counts",
            "The cumulative count of events, with the fits. Where the events fall below a fit, "
                + "the catalog is incomplete or the model fails.",
            values,
            new FigureAxis($"events {(isNearerLouder ? "within" : "above")} it (count)", IsLog: true, 0.5, 3 * events.Count));
        counts.Points(
            "events",
            Figure.Faint,
            EventFigures.Ranks(events.Select(each => each.Value).OrderBy(value => isNearerLouder ? value : -value)),
            size: 3);
        foreach ((FitMethod method, Func<double, double> louderHz, Func<double, (double?, double?)> band) in models)
        {
            horizon.Band(Names.Of(method), EventFigures.ColorOf(method), Figure.LogSteps(time.Min, time.Max), band);
            counts.Line(
                Names.Of(method),
                EventFigures.ColorOf(method),
                Figure.LogSteps(values.Min, values.Max).Select(value => (value, live.Seconds * louderHz(value))));
        }

        return [overTime, horizon.WithRecords(result), counts];
    }

    private sealed record Model(FitMethod Method, Func<double, double> LouderHz, Func<double, (double?, double?)> Band);
}
