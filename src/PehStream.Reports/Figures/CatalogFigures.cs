using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;

namespace PehStream.Reports.Figures;

/// <summary>The figures of a fit to a catalog of distances or brightnesses.</summary>
internal sealed class CatalogFigures
{
    private readonly FitResult _result;
    private readonly IReadOnlyList<CatalogEvent> _events;
    private readonly bool _isNearerLouder;
    private readonly FigureAxis _valueAxis;

    private CatalogFigures(FitResult result, IReadOnlyList<CatalogEvent> events, string quantity, bool isNearerLouder)
    {
        _result = result;
        _events = events;
        _isNearerLouder = isNearerLouder;
        _valueAxis = new FigureAxis(
            quantity, IsLog: true, Min: events.Min(each => each.Value) / 2, Max: 2 * events.Max(each => each.Value));
    }

    private LiveTime LiveTime => _result.Observation.LiveTime;

    public static IEnumerable<Figure> Of(FitResult result, Observation.OfDistances catalog)
    {
        if (catalog.Events.Count == 0)
        {
            return [];
        }

        FittedModel[] models = [.. EventFigures.OfFirstModel(result).Select(fit => DistanceModel(fit, catalog.Settings))];
        return new CatalogFigures(result, catalog.Events, "luminosity distance (Mpc)", isNearerLouder: true).All(models);
    }

    public static IEnumerable<Figure> Of(FitResult result, Observation.OfBrightnesses catalog)
    {
        List<Figure> figures = [];
        if (catalog.Events.Count > 0)
        {
            FittedModel[] models = [.. result.PowerLaws.Select(law => BrightnessModel(law.Method, law.Fit))];
            figures.AddRange(new CatalogFigures(result, catalog.Events, catalog.Quantity, isNearerLouder: false).All(models));
        }

        if (result.PowerLaws.Count > 0)
        {
            figures.Add(PosteriorFigures.Alpha(result));
        }

        return figures;
    }

    private static FittedModel DistanceModel(Estimate fit, Settings settings)
    {
        PopulationSettings fitted = settings.Populations[0] with { R0 = fit.R0.Median, StarFormation = fit.Model };
        var cosmology = new Cosmology(settings.Cosmology);
        var population = new Population(fitted, cosmology);

        double NearerHz(double distanceMpc) => fit.R0.Median * population.Rate.WithinHz(cosmology.RedshiftAt(distanceMpc));

        double? HorizonMpc(double eps, double seconds) =>
            Horizon.Redshift(population, eps, seconds) is { } redshift ? cosmology.LuminosityDistanceMpc(redshift) : null;

        return new FittedModel(
            fit.Method, NearerHz, seconds => (HorizonMpc(Horizon.UnlikelyEps, seconds), HorizonMpc(Horizon.LikelyEps, seconds)));
    }

    private static FittedModel BrightnessModel(FitMethod method, PowerLawFit fit)
    {
        double rateHz = fit.RateHz.Median;
        double slope = fit.Slope.Interval.Median;

        double BrighterHz(double level) => rateHz * Math.Pow(level / fit.Reference, -slope);

        double Level(double eps, double seconds) => fit.Reference * Math.Pow(rateHz / Horizon.RateHz(eps, seconds), 1 / slope);

        return new FittedModel(
            method, BrighterHz, seconds => (Level(Horizon.LikelyEps, seconds), Level(Horizon.UnlikelyEps, seconds)));
    }

    private Figure[] All(FittedModel[] models) => [OverTime(), RecordsInBands(models), Counts(models)];

    private Figure OverTime()
    {
        (double, double) Timed(CatalogEvent each) => (LiveTime.DaysBefore(each.TimeGps), each.Value);
        return new Figure("events", "The events over time.", new FigureAxis("live time (days)", Min: 0), _valueAxis)
            .Points("events", Figure.Faint, _events.Select(Timed), size: 2.5)
            .Points("records", Figure.Palette[1], _result.Records.Select(Timed));
    }

    private Figure RecordsInBands(FittedModel[] models)
    {
        FigureAxis time = EventFigures.TimeAxis(_result);
        string loudest = _isNearerLouder ? "nearest" : "brightest";
        var figure = new Figure(
            "horizon",
            $"The probability event horizon: the {loudest} event so far, with the 90% band of each fit.",
            time,
            _valueAxis);
        double[] seconds = Figure.LogSteps(time.Min, time.Max);
        foreach (FittedModel model in models)
        {
            figure.Band(Names.Of(model.Method), EventFigures.ColorOf(model.Method), seconds, model.BandAt);
        }

        return figure.WithRecords(_result);
    }

    private Figure Counts(FittedModel[] models)
    {
        string countTitle = _isNearerLouder ? "events within it (count)" : "events above it (count)";
        var figure = new Figure(
            "counts",
            "The cumulative count of events, with the fits. Where the events fall below a fit, "
                + "the catalog is incomplete or the model fails.",
            _valueAxis,
            new FigureAxis(countTitle, IsLog: true, Min: 0.5, Max: 3 * _events.Count));
        IEnumerable<double> values = _events.Select(each => each.Value);
        IEnumerable<double> loudestFirst = _isNearerLouder ? values.Order() : values.OrderDescending();
        figure.Points("events", Figure.Faint, EventFigures.Ranks(loudestFirst), size: 3);

        double[] levels = Figure.LogSteps(_valueAxis.Min, _valueAxis.Max);
        foreach (FittedModel model in models)
        {
            IEnumerable<(double, double)> expected = levels.Select(level => (level, LiveTime.Seconds * model.LouderHz(level)));
            figure.Line(Names.Of(model.Method), EventFigures.ColorOf(model.Method), expected);
        }

        return figure;
    }

    /// <summary>What one fit expects: the rate of events louder than a value, and the horizon's band at a live time.</summary>
    private sealed record FittedModel(
        FitMethod Method, Func<double, double> LouderHz, Func<double, (double? Low, double? High)> BandAt);
}
