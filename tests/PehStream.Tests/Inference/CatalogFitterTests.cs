using MathNet.Numerics.Distributions;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Inference;

namespace PehStream.Tests.Inference;

/// <summary>Catalogs so small that their fits can be worked by hand. Within a few Mpc, space is Euclidean to 0.5%.</summary>
public sealed class CatalogFitterTests
{
    private const double Year = 365.25 * 86_400;

    private static readonly LiveTime OneYear = new([new Segment(0, Year)]);

    private static readonly Observation.OfDistances Nearby = new(
        [new(0.2 * Year, 3, null), new(0.5 * Year, 2, null), new(0.6 * Year, 5, null), new(0.9 * Year, 1, null)],
        OneYear,
        new Settings());

    /// <summary>The volume within each record, times the years for which it stood.</summary>
    private static readonly double ExposureAfterFirst = (0.3 * Gpc3(3)) + (0.4 * Gpc3(2)) + (0.1 * Gpc3(1));

    [Fact]
    public void Records_and_counts_within_a_distance_have_their_own_exposures()
    {
        FitResult fit = Fit(Nearby, new FitOptions { MaxDistanceMpc = 4 });

        Assert.Equal([3, 2, 1], fit.Records.Select(each => each.Value));
        AssertCount(3, (0.2 * Gpc3(4)) + ExposureAfterFirst, fit.Estimates[0], FitMethod.Records);
        AssertCount(3, Gpc3(4), fit.Estimates[1], FitMethod.Counts);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Without_a_distance_the_limit_holds_the_nearer_half_and_the_forecast_follows_the_records()
    {
        FitResult fit = Fit(Nearby, new FitOptions { ForecastSeconds = 2 * Year, ForecastLevel = 1.5 });

        double exposure = (0.2 * Gpc3(3)) + ExposureAfterFirst;
        double ChanceWithin(double mpc) => 1 - Math.Pow(1 + (2 * Gpc3(mpc) / exposure), -2.5);
        AssertCount(2, exposure, Assert.Single(fit.Estimates), FitMethod.Records);
        Assert.Equal([(FitMethod.Counts, "it needs `MaxDistanceMpc`")], fit.Skipped);
        Assert.Equal([(1, true), (1.5, false)], fit.Forecasts.Select(each => (each.Level, each.IsRecord)));
        Assert.All(fit.Forecasts, each => Assert.Equal(ChanceWithin(each.Level), each.Probability, 0.003));
    }

    [Fact]
    public void A_catalog_is_fitted_with_the_methods_models_subsets_and_direction_that_were_asked_for()
    {
        var request = new FitOptions { Methods = [FitMethod.Records], Subsets = 2, Direction = Direction.Both };
        var fluxes = new Observation.OfBrightnesses(Nearby.Events, "flux", OneYear, new Settings());

        FitResult[] fits = [Fit(Nearby, request with { MaxDistanceMpc = 6 }), Fit(fluxes, request)];

        Estimate estimate = Assert.Single(fits[0].Estimates);
        Assert.Equal((FitMethod.Records, StarFormation.Constant, 3), (estimate.Method, estimate.Model, estimate.Events));
        Assert.All(fits, fit => Assert.Equal((2, Direction.Both), (fit.Subsets, fit.Direction)));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(3.0)]
    public void Distances_at_the_quantiles_of_an_evolution_give_back_its_slope_and_rate(double kappa)
    {
        const int Events = 3000;
        var cosmology = new Cosmology(new CosmologySettings());
        var rate = new MergerRate(cosmology, z => Math.Pow(1 + z, kappa), 1);
        double MpcAt(int i) => cosmology.LuminosityDistanceMpc(rate.RedshiftWithin((i + 0.5) / Events * rate.UniversalHz));
        var catalog = Nearby with { Events = [.. Enumerable.Range(0, Events).Select(i => new CatalogEvent(i, MpcAt(i), null))] };

        FitResult fit = Fit(catalog, new FitOptions { FitsKappa = true, MaxDistanceMpc = cosmology.LuminosityDistanceMpc(1) });

        Assert.Equal(kappa, fit.Slope!.Kappa.Median, 0.03);
        Expect.Relative(Events / (Year * rate.UniversalHz), fit.Slope.R0.Median, 0.02);
    }

    [Fact]
    public void Brightnesses_above_their_median_give_the_slope_the_rate_and_a_forecast_from_the_records()
    {
        // The quantiles of a power law of slope 2, shuffled by a stride.
        const int Events = 2000;
        double FluxAt(int i) => Math.Pow(((i * 777 % Events) + 0.5) / Events, -0.5);
        CatalogEvent[] events =
            [.. Enumerable.Range(1, Events).Select(i => new CatalogEvent(Year * i / (Events + 1), FluxAt(i), null))];

        FitResult fit = Fit(new Observation.OfBrightnesses(events, "flux", OneYear, new Settings()), new FitOptions());

        var (counts, records) = (fit.PowerLaws[0].Fit, fit.PowerLaws[1].Fit);
        Assert.Equal((Events / 2, Math.Round(Math.Sqrt(2), 2)), (counts.Events, Math.Round(counts.Reference, 2)));
        Assert.Equal(2, counts.Slope.Interval.Median, 0.01);
        Expect.Relative(Events / 2, counts.RateHz.Median * Year, 0.005);
        Assert.Equal(fit.Records.Count(each => each.Value >= counts.Reference), records.Events);
        Assert.Equal(fit.Records.TakeLast(records.Events).ElementAt(records.Events / 2).Value, records.Reference);
        Assert.Equal(records.ChanceAbove(fit.Records[^1].Value, Year), Assert.Single(fit.Forecasts).Probability);
    }

    [Theory]
    [InlineData(2, 3, 4)]
    [InlineData(0, 2, 3)]
    [InlineData(1, 1, 1)]
    public void A_power_law_needs_three_events_and_one_above_its_floor(params int[] fluxes)
    {
        CatalogEvent[] events = [.. fluxes.Select((flux, i) => new CatalogEvent(1000 * (i + 1), flux, null))];
        var request = new FitOptions { MinBrightness = 1, Methods = [FitMethod.Counts] };

        FitResult fit = Fit(new Observation.OfBrightnesses(events, "flux", OneYear, new Settings()), request);

        Assert.Equal(fluxes[0] == 2 ? (1, 0) : (0, 1), (fit.PowerLaws.Count, fit.Skipped.Count));
    }

    private static double Gpc3(double radiusMpc) => 4 * Math.PI / 3 * Math.Pow(radiusMpc / 1000, 3);

    private static FitResult Fit(Observation catalog, FitOptions request) =>
        new Fitter(catalog.Settings, threads: 1).Fit(catalog, request with { Models = [StarFormation.Constant] });

    private static void AssertCount(int events, double exposure, Estimate estimate, FitMethod method)
    {
        Assert.Equal((method, events), (estimate.Method, estimate.Events));
        Assert.Equal(0.5, Gamma.CDF(events + 0.5, exposure, estimate.R0.Median), 0.005);
    }
}
