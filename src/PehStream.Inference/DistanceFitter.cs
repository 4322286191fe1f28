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
    private readonly Observation.OfDistances _catalog;
    private readonly FitOptions _options;
    private readonly Cosmology _cosmology;

    /// <summary>The distances within which the catalog is complete. There are none if no limit was given.</summary>
    private readonly double[] _withinLimitMpc;

    private DistanceFitter(Observation.OfDistances catalog, FitOptions options)
    {
        _catalog = catalog;
        _options = options;
        _cosmology = new Cosmology(catalog.Settings.Cosmology);
        _withinLimitMpc = [.. catalog.Events.Select(each => each.Value).Where(mpc => mpc < options.MaxDistanceMpc)];
    }

    private double LiveSeconds => _catalog.LiveTime.Seconds;

    private PopulationSettings Population => _catalog.Settings.Populations[0];

    public static FitResult Fit(Observation.OfDistances catalog, FitOptions options) =>
        new DistanceFitter(catalog, options).Fit();

    private FitResult Fit()
    {
        CatalogEvent[] records = [.. RecordHistory.Running(_catalog.Events, each => -each.Value)];
        var result = new FitResult(_catalog, _catalog.Events.Count, records, "Mpc")
        {
            Subsets = _options.Subsets ?? 1,
            Direction = _options.Direction ?? Direction.Forward,
        };

        AddEstimates(result);
        if (_catalog.HasAssumedLiveTime && LiveSeconds < SampleClock.SecondsPerDay && result.Estimates.Count > 0)
        {
            result.Warnings.Add(
                "The events span less than a day, and that is all the live time behind these rates. "
                    + "Check the times, and give `DurationSeconds` or `SegmentFiles`.");
        }

        if (_options.FitsKappa)
        {
            AddSlope(result);
        }

        result.Assumptions.Add(Completeness());
        return result;
    }

    private void AddEstimates(FitResult result)
    {
        TimedEvent[] events =
        [
            .. _catalog.Events.Select(each => new TimedEvent(_catalog.LiveTime.SecondsBefore(each.TimeGps), 1 / each.Value)),
        ];
        var history = RecordHistory.Of(events, LiveSeconds, result.Subsets, result.Direction, floor: 1 / _options.MaxDistanceMpc);

        IReadOnlyList<FitMethod> asked = _options.Methods.Count > 0 ? _options.Methods : [FitMethod.Records, FitMethod.Counts];
        List<FitMethod> methods = CatalogLimits.Admit(asked, _catalog.Events, result);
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
                    AddEstimate(result, method, model, history.Records.Count, exposure);
                }
                else if (_options.MaxDistanceMpc is { } limitMpc)
                {
                    double exposure = LiveSeconds * NearerHz(rate, limitMpc);
                    AddEstimate(result, method, model, _withinLimitMpc.Length, exposure);
                }
                else
                {
                    result.Skip(method, "it needs `MaxDistanceMpc`");
                }
            }

            ForecastFromFirstEstimate(result, rate);
        }
    }

    /// <summary>The exposure is the number of events that are expected at unit r0.</summary>
    private static void AddEstimate(FitResult result, FitMethod method, StarFormation model, int events, double exposure)
    {
        if (exposure > 0)
        {
            result.Estimates.Add(new Estimate(method, model, Posterior.OfCount(events, exposure), events));
        }
        else
        {
            result.Skip(method, FitResult.TooFewEvents);
        }
    }

    private void ForecastFromFirstEstimate(FitResult result, MergerRate rate)
    {
        Posterior? posterior = result.Estimates.FirstOrDefault()?.Posterior;
        if (posterior is null || result.Forecasts.Count > 0)
        {
            return;
        }

        result.AddForecasts(_options, (distanceMpc, seconds) =>
        {
            double nearerHz = NearerHz(rate, distanceMpc);
            double chanceOfNone = posterior.Mean(r0 => Math.Exp(-seconds * r0 * nearerHz));
            return 1 - chanceOfNone;
        });
    }

    private double NearerHz(MergerRate rate, double distanceMpc) => rate.WithinHz(_cosmology.RedshiftAt(distanceMpc));

    private void AddSlope(FitResult result)
    {
        if (_options.MaxDistanceMpc is not { } limitMpc)
        {
            throw new InputException("`FitsKappa` on a catalog needs `MaxDistanceMpc`.");
        }

        if (_withinLimitMpc.Length < CatalogLimits.FewestEvents || !CatalogLimits.KnowsLiveTime(_catalog, _catalog.Events))
        {
            result.Warnings.Add($"There is no fit of kappa: {FitResult.TooFewEvents}.");
            return;
        }

        double limitRedshift = _cosmology.RedshiftAt(limitMpc);
        double[] redshifts = Array.ConvertAll(_withinLimitMpc, _cosmology.RedshiftAt);
        result.Slope = SlopeFit.Of(evolution => FitRate(redshifts, limitRedshift, evolution));
    }

    private Posterior FitRate(double[] redshifts, double limitRedshift, Func<double, double> evolution)
    {
        double exposure = LiveSeconds * new MergerRate(_cosmology, evolution, limitRedshift).UniversalHz;
        return SlopeFit.RateFrom(redshifts, evolution, exposure);
    }

    private string Completeness()
    {
        if (_options.MaxDistanceMpc is { } limitMpc)
        {
            return $"Completeness: every merger within {limitMpc} Mpc is taken to be in the catalog. If some were missed, "
                + "the rate is too low, most of all from counts.";
        }

        return "Completeness: no `MaxDistanceMpc` was given, "
            + "so the catalog is taken to be complete out to its first event, which is not counted.";
    }
}
