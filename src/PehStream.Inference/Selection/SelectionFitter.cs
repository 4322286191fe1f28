using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;
using PehStream.Inference.Methods;
using PehStream.Inference.Statistics;

namespace PehStream.Inference.Selection;

/// <summary>Fits a catalog of distances, allowing for the mergers that its searches missed.</summary>
internal sealed class SelectionFitter
{
    private readonly Observation.OfDistances _catalog;
    private readonly CatalogSelection _selection;
    private readonly FitOptions _options;
    private readonly ReachCache _reaches;
    private readonly Cosmology _cosmology;
    private readonly double _limitMpc;

    /// <summary>Those within the limit.</summary>
    private readonly CatalogEvent[] _events;

    public SelectionFitter(Observation.OfDistances catalog, CatalogSelection selection, FitOptions options, ReachCache reaches)
    {
        _catalog = catalog;
        _selection = selection;
        _options = options;
        _reaches = reaches;
        _cosmology = new Cosmology(catalog.Settings.Cosmology);

        double farthestMpc = selection.Runs.Max(run => reaches.Of(run).FarthestMpc);
        _limitMpc = Math.Min(farthestMpc, options.MaxDistanceMpc ?? farthestMpc);
        _events = [.. catalog.Events.Where(each => each.Value <= _limitMpc)];
    }

    private PopulationSettings Population => _catalog.Settings.Populations[0];

    public FitResult Fit()
    {
        IReadOnlyList<StarFormation> models = _options.Models.Count > 0 ? _options.Models : [Population.StarFormation];
        Survey[] surveys = [.. models.Select(model => SurveyOf(Evolution.Of(model, Population.DelayGyr, _cosmology)))];
        var masses = new MassFunction(Population);
        var summary = new SelectionSummary(_selection, masses.Description, models[0], surveys[0], _events);

        CatalogEvent[] records = [.. RecordHistory.Running(_events, each => -each.Value)];
        var result = new FitResult(_catalog, _catalog.Events.Count, records, "Mpc")
        {
            Subsets = _options.Subsets ?? 1,
            Direction = _options.Direction ?? Direction.Forward,
            Selection = summary,
        };

        AddEstimates(result, models.Zip(surveys));
        AddForecasts(result, surveys[0]);
        if (_options.FitsKappa)
        {
            AddSlope(result, summary.RelativeError);
        }

        result.Assumptions.AddRange(SelectionNotes.Of(_selection, summary, result));
        result.AssumeOnePopulation();

        result.Warnings.AddRange(_selection.Runs.SelectMany(run => _reaches.Of(run).Warnings).Distinct());
        new RowCheck(_selection, masses, _options.MaxDistanceMpc, _limitMpc, _events.Length).AddTo(result);
        SurveyCheck.AddTo(result, summary, _events);
        return result;
    }

    private Survey SurveyOf(Func<double, double> evolution) => new(_selection.Runs, _reaches, evolution, _limitMpc);

    private void AddEstimates(FitResult result, IEnumerable<(StarFormation Model, Survey Survey)> surveys)
    {
        LiveTime liveTime = _catalog.LiveTime;
        TimedEvent[] timed = [.. _events.Select(each => new TimedEvent(liveTime.SecondsBefore(each.TimeGps), 1 / each.Value))];
        var history = RecordHistory.Of(timed, liveTime.Seconds, result.Subsets, result.Direction, floor: 1 / _limitMpc);
        (double, double, double)[] watches =
            [.. history.Steps.Select(step => (1 / step.Level, step.FromSeconds, step.ToSeconds))];

        // The counts come first, so that they are the best estimate even when every event is a record.
        IReadOnlyList<FitMethod> asked = _options.Methods.Count > 0 ? _options.Methods : [FitMethod.Counts, FitMethod.Records];
        List<FitMethod> methods = CatalogLimits.Admit([.. asked.Order()], _catalog.Events, result);
        foreach ((StarFormation model, Survey survey) in surveys)
        {
            foreach (FitMethod method in methods)
            {
                (int events, Exposure[] byRun) = method == FitMethod.Counts
                    ? (_events.Length, survey.ByRun())
                    : (history.Records.Count, survey.ByRun(watches));
                AddEstimate(result, method, model, events, Exposure.Sum(byRun));
            }
        }
    }

    private static void AddEstimate(FitResult result, FitMethod method, StarFormation model, int events, Exposure exposure)
    {
        if (exposure.Gpc3Years == 0)
        {
            result.Skip(method, "the selection finds nothing so near");
        }
        else if (exposure.RelativeError > Posterior.MostExposureError)
        {
            result.Skip(method, "too few of the found injections count towards its volume-time");
        }
        else
        {
            Posterior posterior = Posterior.OfCount(events, exposure.Gpc3Years).WithExposureError(exposure.RelativeError);
            result.Estimates.Add(new Estimate(method, model, posterior, events));
        }
    }

    private void AddForecasts(FitResult result, Survey survey)
    {
        if (result.Best is not { Posterior: { } posterior } best || best.Model != result.Selection!.Model)
        {
            return;
        }

        result.AddForecasts(_options, (distanceMpc, seconds) =>
        {
            double gpc3Years = survey.FurtherGpc3Years(distanceMpc, seconds);
            return 1 - posterior.Mean(r0 => Math.Exp(-r0 * gpc3Years));
        });
    }

    private void AddSlope(FitResult result, double exposureError)
    {
        if (_events.Length < CatalogLimits.FewestEvents || result.Estimates.Count == 0)
        {
            string few = result.Estimates.Count == 0 ? "there is no estimate of r0" : FitResult.TooFewEvents;
            result.Warnings.Add($"There is no fit of kappa: {few}.");
            return;
        }

        double[] redshifts = Array.ConvertAll(_events, each => _cosmology.RedshiftAt(each.Value));
        result.Slope = SlopeFit.Of(evolution =>
        {
            double gpc3Years = SurveyOf(evolution).NearerGpc3Years(_limitMpc, _catalog.LiveTime.Seconds);
            return SlopeFit.RateFrom(redshifts, evolution, gpc3Years).WithExposureError(exposureError);
        });
    }
}
