using MathNet.Numerics;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Inference;
using PehStream.Pipeline;
using Xunit.Abstractions;

namespace PehStream.Tests.Selection;

public sealed class DrawnCatalogTests(ITestOutputHelper output)
{
    /// <summary>With this many, 87 and 93% are four deviations from 90%.</summary>
    private const int Catalogs = 1600;

    /// <summary>Of the mergers beyond this, so small a share is found that drawing them would take minutes.</summary>
    private static readonly MadeCatalogs Near = new(maxRedshift: 0.5);

    private static readonly FitOptions EveryRun = new() { Selection = "lvk", ObservingRuns = ["O1", "O2", "O3", "O4a", "O4b"] };

    /// <summary>The rates differ, so that the steps of a Poisson count's coverage average out.</summary>
    private static readonly Lazy<(double R0, List<CatalogEvent> Events)[]> Drawn = new(() =>
        [.. Generate.LinearSpaced(Catalogs, 6, 14).Select((r0, seed) => (r0, Near.Draw(r0, (ulong)seed)))]);

    private readonly RateFitter _fitter = new() { Overrides = Near.Overrides };

    [Theory]
    [InlineData(1, Direction.Forward)]
    [InlineData(3, Direction.Both)]
    public void Both_methods_cover_the_true_rate_and_few_sound_catalogs_are_doubted(int subsets, Direction direction)
    {
        FitOptions options = EveryRun with { Subsets = subsets, Direction = direction };
        (double R0, RateFit Fit)[] fits = [.. Drawn.Value.Select(each => (each.R0, _fitter.FitSelected(each.Events, options)))];

        foreach (FitMethod method in new[] { FitMethod.Counts, FitMethod.Records })
        {
            bool Covers(double r0, RateFit fit) =>
                fit.Estimates.Single(each => each.Method == method).R0 is var interval && interval.Low < r0 && r0 < interval.High;
            double coverage = fits.Average(each => Covers(each.R0, each.Fit) ? 1.0 : 0);
            output.WriteLine($"{method}: {coverage:P1}");
            Assert.InRange(coverage, 0.87, 0.93);
        }

        Expect.Poisson(fits.Sum(each => each.R0 * each.Fit.Selection!.Gpc3Years), fits.Sum(each => each.Fit.Events));
        double doubted = fits.Average(each => each.Fit.Warnings.Count > 0 ? 1.0 : 0);
        output.WriteLine($"doubted: {doubted:P1}, events: {fits.Average(each => each.Fit.Events)}");
        Assert.InRange(doubted, 0.002, 0.04);
    }

    [Theory]
    [InlineData(Horizon.UnlikelyEps, 0.3)]
    [InlineData(Horizon.MedianEps, 0.3)]
    [InlineData(Horizon.LikelyEps, 1)]
    public void The_nearest_event_is_within_the_horizon_as_often_as_it_says(double eps, double shareOfLiveTime)
    {
        FitResult model = _fitter.FitSelected([], EveryRun).Details;
        LiveTime liveTime = model.Observation.LiveTime;
        double seconds = shareOfLiveTime * liveTime.Seconds;
        bool IsWithin(double r0, List<CatalogEvent> events)
        {
            double horizonMpc = model.Selection!.Survey.HorizonMpc(r0, eps, seconds)!.Value;
            return events.Exists(each => each.Value < horizonMpc && liveTime.SecondsBefore(each.TimeGps) < seconds);
        }

        double share = Drawn.Value.Average(each => IsWithin(each.R0, each.Events) ? 1.0 : 0);

        Expect.Near(eps, share, Math.Sqrt(eps * (1 - eps) / Catalogs));
    }

    [Fact]
    public void The_forecast_is_the_chance_of_a_near_event_in_a_run_like_the_last()
    {
        const double R0 = 1000;
        const double NearMpc = 1500;
        const double Slices = 1000;
        List<CatalogEvent> events = Near.Draw(R0, seed: 1);
        RunCount last = _fitter.FitSelected(events, EveryRun).Selection!.Runs[^1];
        FitOptions options = EveryRun with { ForecastLevel = NearMpc, ForecastSeconds = last.LiveSeconds / Slices };

        double chance = _fitter.FitSelected(events, options).Forecasts.Single(each => !each.IsRecord).Probability;

        Expect.Poisson(-Slices * Math.Log(1 - chance), events.TakeLast(last.Observed).Count(each => each.Value < NearMpc));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Kappa_and_its_rate_come_from_the_distances(double kappa)
    {
        const double R0 = 200;
        const double HalfWidthDeviations = 1.645;
        var made = new MadeCatalogs(maxRedshift: 1, kappa);

        (Interval r0, Interval slope) = new RateFitter { Overrides = made.Overrides }
            .FitSelected(made.Draw(R0, seed: 2), EveryRun with { FitsKappa = true }).KappaFit!.Value;

        Expect.Near(kappa, slope.Median, (slope.High - slope.Low) / (2 * HalfWidthDeviations));
        Expect.Near(R0, r0.Median, (r0.High - r0.Low) / (2 * HalfWidthDeviations));
        Assert.InRange(slope.High - slope.Low, 0.2, 1.2);
    }

    [Fact]
    public void A_limit_on_the_distance_cuts_the_events_and_the_volume_alike()
    {
        const double R0 = 1000;
        List<CatalogEvent> events = Near.Draw(R0, seed: 3);

        RateFit fit = _fitter.FitSelected(events, EveryRun with { MaxDistanceMpc = 1000 });

        Assert.Equal(events.Count(each => each.Value <= 1000), fit.Best!.Events);
        Expect.Near(R0, fit.Best.R0.Median, R0 / Math.Sqrt(fit.Best.Events));
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData("no O1 or O2", "far fewer events in O1 and O2")]
    [InlineData("O3 twice", "far more events in O3")]
    [InlineData("half of O4b", "The last 5")]
    [InlineData("nearer", "nearer than the selection expects")]
    [InlineData("one far", "where the selection ends")]
    [InlineData("one between runs", "outside every run")]
    public void A_catalog_that_does_not_suit_the_selection_gets_a_warning(string fault, string warning)
    {
        List<CatalogEvent> sound = Near.Draw(r0: 60, seed: 4);
        IEnumerable<CatalogEvent> InO3() => sound.Where(each => each.TimeGps is > 1.2e9 and < 1.3e9);
        IEnumerable<CatalogEvent> events = fault switch
        {
            "no O1 or O2" => sound.Where(each => each.TimeGps > 1.2e9),
            "O3 twice" => [.. sound, .. InO3()],
            "half of O4b" => sound.Where(each => each.TimeGps < 1.409e9),
            "nearer" => sound.Select(each => each with { Value = each.Value / 2 }),
            "one far" => [.. sound, new(1.4e9, 30_000)],
            _ => [.. sound, new(1.3e9, 500)],
        };

        Assert.Empty(_fitter.FitSelected(sound, EveryRun).Warnings);
        Assert.Contains(_fitter.FitSelected(events, EveryRun).Warnings, each => each.Contains(warning));
    }
}
