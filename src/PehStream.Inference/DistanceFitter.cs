using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Inference.Methods;
using PehStream.Inference.Statistics;

namespace PehStream.Inference;

/// <summary>Fits a catalog of distances, where louder is nearer and there are no false alarms.</summary>
internal sealed class DistanceFitter
{
    /// <summary>Few enough that a real survey is complete so far out, and enough for some three records.</summary>
    private const int EventsWithinDefaultLimit = 10;

    private readonly Observation.OfDistances _catalog;
    private readonly FitOptions _options;
    private readonly Cosmology _cosmology;
    private readonly FitResult _result;

    /// <summary>Where the catalog stops being complete. Null only if it has no events and none was given.</summary>
    private readonly double? _limitMpc;

    private readonly CatalogEvent[] _withinLimit;

    private DistanceFitter(Observation.OfDistances catalog, FitOptions options)
    {
        _catalog = catalog;
        _options = options;
        _cosmology = new Cosmology(catalog.Settings.Cosmology);
        CatalogEvent[] records = [.. RecordHistory.Running(catalog.Events, each => -each.Value)];
        _result = new FitResult(catalog, catalog.Events.Count, records, "Mpc")
        {
            Subsets = options.Subsets ?? 1,
            Direction = options.Direction ?? Direction.Forward,
        };

        CatalogEvent[] awaited = CatalogLimits.Awaited(catalog.Events, _result);
        _limitMpc = options.MaxDistanceMpc ?? DefaultLimitMpc(awaited);
        _withinLimit = Array.FindAll(awaited, each => each.Value < _limitMpc);
    }

    private double LiveSeconds => _catalog.LiveTime.Seconds;

    private PopulationSettings Population => _catalog.Settings.Populations[0];

    public static FitResult Fit(Observation.OfDistances catalog, FitOptions options) =>
        new DistanceFitter(catalog, options).Fit();

    /// <summary>It rests on the distances alone, so that the order of the events cannot move it.</summary>
    private static double? DefaultLimitMpc(CatalogEvent[] events) => events.Length == 0
        ? null
        : events.Select(each => each.Value).Order().ElementAt(Math.Min(EventsWithinDefaultLimit, events.Length / 2));

    private FitResult Fit()
    {
        AddEstimates();
        CatalogLimits.WarnIfBrief(_result);
        if (_options.FitsKappa)
        {
            AddSlope();
        }

        AddCompleteness();
        return _result;
    }

    private void AddEstimates()
    {
        TimedEvent[] events =
            Array.ConvertAll(_withinLimit, each => new TimedEvent(_catalog.LiveTime.SecondsBefore(each.TimeGps), 1 / each.Value));
        var history = RecordHistory.Of(events, LiveSeconds, _result.Subsets, _result.Direction, floor: 1 / _limitMpc);

        IReadOnlyList<FitMethod> asked = _options.Methods.Count > 0 ? _options.Methods : [FitMethod.Records, FitMethod.Counts];
        List<FitMethod> methods = CatalogLimits.Admit(asked, _catalog.Events, _result);
        IReadOnlyList<StarFormation> models = _options.Models.Count > 0 ? _options.Models : [Population.StarFormation];
        foreach (StarFormation model in models)
        {
            Func<double, double> evolution = Evolution.Of(model, Population.DelayGyr, _cosmology);
            var rate = new MergerRate(_cosmology, evolution, Population.MaxRedshift);
            foreach (FitMethod method in methods)
            {
                if (method == FitMethod.Records)
                {
                    double exposure = history.Expected(loudness => NearerHz(rate, 1 / loudness));
                    AddEstimate(method, model, history.Records.Count, exposure);
                }
                else if (_options.MaxDistanceMpc is { } limitMpc)
                {
                    double exposure = LiveSeconds * NearerHz(rate, limitMpc);
                    AddEstimate(method, model, _withinLimit.Length, exposure);
                }
                else
                {
                    _result.Skip(method, "it needs `MaxDistanceMpc`");
                }
            }

            ForecastFromFirstEstimate(rate);
        }
    }

    /// <summary>The exposure is the number of events that are expected at unit r0.</summary>
    private void AddEstimate(FitMethod method, StarFormation model, int events, double exposure)
    {
        if (exposure > 0)
        {
            _result.Estimates.Add(new Estimate(method, model, Posterior.OfCount(events, exposure), events));
        }
        else
        {
            _result.Skip(method, FitResult.TooFewEvents);
        }
    }

    private void ForecastFromFirstEstimate(MergerRate rate)
    {
        Posterior? posterior = _result.Estimates.FirstOrDefault()?.Posterior;
        if (posterior is null || _result.Forecasts.Count > 0)
        {
            return;
        }

        _result.AddForecasts(_options, (distanceMpc, seconds) =>
        {
            double nearerHz = NearerHz(rate, distanceMpc);
            double chanceOfNone = posterior.Mean(r0 => Math.Exp(-seconds * r0 * nearerHz));
            return 1 - chanceOfNone;
        });
    }

    private double NearerHz(MergerRate rate, double distanceMpc) => rate.WithinHz(_cosmology.RedshiftAt(distanceMpc));

    private void AddSlope()
    {
        if (_options.MaxDistanceMpc is not { } limitMpc)
        {
            throw new InputException("`FitsKappa` on a catalog needs `MaxDistanceMpc`.");
        }

        if (_withinLimit.Length < CatalogLimits.FewestEvents || !CatalogLimits.KnowsLiveTime(_catalog, _catalog.Events))
        {
            _result.Warnings.Add($"There is no fit of kappa: {FitResult.TooFewEvents}.");
            return;
        }

        double limitRedshift = _cosmology.RedshiftAt(limitMpc);
        double[] redshifts = Array.ConvertAll(_withinLimit, each => _cosmology.RedshiftAt(each.Value));
        _result.Slope = SlopeFit.Of(evolution => FitRate(redshifts, limitRedshift, evolution));
    }

    private Posterior FitRate(double[] redshifts, double limitRedshift, Func<double, double> evolution)
    {
        double exposure = LiveSeconds * new MergerRate(_cosmology, evolution, limitRedshift).UniversalHz;
        return SlopeFit.RateFrom(redshifts, evolution, exposure);
    }

    private void AddCompleteness()
    {
        if (_limitMpc is not { } limitMpc)
        {
            return;
        }

        _result.Assumptions.Add(
            $"Completeness: every merger within {limitMpc:G7} Mpc is taken to be in the catalog. If some were missed, "
                + "the rate is too low, most of all from counts.");
        if (_options.MaxDistanceMpc is null && _result.Estimates.Count > 0)
        {
            _result.Warnings.Add(
                $"No `MaxDistanceMpc` was given, so the catalog is taken to be complete out to {limitMpc:G4} Mpc, "
                    + $"which holds its nearest {_withinLimit.Length} event(s). "
                    + "The rate depends on that limit, so give the survey's own.");
        }
    }
}
