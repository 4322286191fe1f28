using System.Text.RegularExpressions;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Ensembles;
using PehStream.Inference.Methods;

namespace PehStream.Tests.Network;

public sealed class NetworkFitTests
{
    private const double DeviationsInInterval = 3.29;

    /// <summary>Loud mergers, so that a day gives thousands of events without pile-up.</summary>
    private static readonly string[] Loud = ["population.bbh.snr_at_200_mpc=400", "population.bbh.max_redshift=2"];

    private static readonly Fitter PairFitter = new(Networks.SettingsOf(Loud), threads: 2);

    [Fact]
    public void Glitches_that_hide_a_third_of_the_mergers_leave_the_rate_right_and_p_astro_true()
    {
        Settings settings =
            Networks.SettingsOf([.. Loud, "duration=4d", "detector.glitch_rate_hz=0.25", "detector.glitch_slope=1"]);
        Observation.OfEvents run = SampleSimulator.RunNetwork(settings, default);

        // The fit is told of no glitch, and of another rate.
        Settings told = Networks.SettingsOf([.. Loud, "detector.glitch_rate_hz=0", "population.bbh.r0=1"]);
        Observation.OfEvents blind = run with { Settings = told };
        FitResult fit = PairFitter.Fit(blind, new FitOptions());

        AssertRecovers(300, fit);
        Assert.Empty(fit.Warnings);
        (bool IsMerger, double Chance)[] events =
        [
            .. run.Events.Zip(
                PairFitter.Significances(blind, new FitOptions()),
                (each, significance) => (each.InjectionId is not null, significance.AstrophysicalChance!.Value)),
        ];
        Assert.All([(0, 0.3), (0.3, 0.8), (0.8, 1)], ((double From, double To) band) =>
        {
            var inside = events.Where(each => each.Chance > band.From && each.Chance <= band.To).ToList();
            Expect.Poisson(inside.Sum(each => each.Chance), inside.Count(each => each.IsMerger));
        });
    }

    [Fact]
    public void Three_unequal_detectors_that_lose_lock_give_the_rate()
    {
        Settings settings = Networks.SettingsOf(
        [
            .. Loud, "duration=4d", "network.detectors=H1,L1,V1", "detector.V1.asd=6e-24", "detector.L1.glitch_rate_hz=0.2",
            "detector.duty_cycle=0.7", "detector.mean_lock_hours=1",
        ]);

        AssertRecovers(300, new Fitter(settings, threads: 2).Fit(SampleSimulator.RunNetwork(settings, default), new()));
    }

    [Fact]
    public void Without_mergers_the_events_follow_their_false_alarm_rates_and_give_an_upper_limit()
    {
        Settings settings = Networks.SettingsOf([.. Loud, "duration=3d", "population.bbh.r0=0", "detector.glitch_rate_hz=0.25"]);
        Observation.OfEvents run = SampleSimulator.RunNetwork(settings, default);

        IEnumerable<NetworkEvent>[] tables = [run.Events, run.Catalog()];
        Assert.All(tables, events => Assert.All([20, 100, 300], expected =>
            Expect.Poisson(expected, events.Count(each => each.FalseAlarmHz < expected / run.LiveTime.Seconds))));
        Assert.True(PairFitter.Fit(run, new FitOptions()).Best!.IsUpperLimit);
    }

    [Fact]
    public void Nine_intervals_in_ten_hold_the_truth_at_the_level_of_events()
    {
        const int Seeds = 300;
        Settings settings = Networks.SettingsOf([.. Loud, "duration=4h", "detector.glitch_rate_hz=0.1"]);
        var simulator = new NetworkSimulator(settings, PairFitter, threads: 2);

        Estimate[] estimates =
            [.. Enumerable.Range(0, Seeds).SelectMany(seed => PairFitter.Fit(simulator.Run((ulong)seed), new()).Estimates)];

        Assert.All([FitMethod.Mixture, FitMethod.Records], method => Expect.Near(
            0.9 * Seeds,
            estimates.Count(each => each.Method == method && each.R0.Low < 300 && each.R0.High > 300),
            Math.Sqrt(Seeds * 0.9 * 0.1)));
    }

    [Fact]
    public void Noise_that_the_detectors_share_gets_a_warning_and_the_methods_of_the_paper_are_skipped()
    {
        Settings settings = Networks.SettingsOf([.. Loud, "duration=12h"]);
        Observation.OfEvents run = SampleSimulator.RunNetwork(settings, default);
        NetworkEvent Loudened(NetworkEvent each) => each.Id % 4 != 0
            ? each
            : each with { Rank = 90, Arrivals = [new("H1", each.TimeGps, 90), new("L1", each.TimeGps, 100)] };

        FitResult fit = PairFitter.Fit(
            run with { Events = [.. run.Events.Select(Loudened)] }, new() { Methods = [FitMethod.Mixture, FitMethod.Peh] });

        Assert.Contains("do not fit the model", fit.Warnings[0]);
        Assert.Equal(FitMethod.Peh, Assert.Single(fit.Skipped).Method);
    }

    [Fact]
    public void The_slope_of_the_evolution_is_found_with_the_rate()
    {
        Settings settings = Networks.SettingsOf([.. Loud, "duration=6d", "population.bbh.sfr=constant"]);
        Observation.OfEvents run = new NetworkSimulator(settings, PairFitter, threads: 2).Run(seed: 1);

        SlopeFit slope = PairFitter.Fit(run, new FitOptions { FitsKappa = true }).Slope!;

        Expect.Near(0, slope.Kappa.Median, (slope.Kappa.High - slope.Kappa.Low) / DeviationsInInterval);
        Expect.Near(300, slope.R0.Median, (slope.R0.High - slope.R0.Low) / DeviationsInInterval);
        Assert.InRange(slope.Kappa.High - slope.Kappa.Low, 0, 2);
    }

    [Theory]
    [InlineData(60_000, "duration=1d")]
    [InlineData(300, "duration=3d", "population.bbh.snr_at_200_mpc=400", "search.cluster_seconds=30")]
    public void Pile_up_gets_a_warning_of_about_its_size_and_then_the_records_are_the_best(int r0, params string[] overrides)
    {
        Settings settings = Networks.SettingsOf([.. overrides, $"population.bbh.r0={r0}"]);

        FitResult fit = new Fitter(settings, threads: 2).Fit(SampleSimulator.RunNetwork(settings, default), new FitOptions());

        Interval mixture = fit.Estimates.Single(each => each.Method == FitMethod.Mixture).R0;
        double warnedPercent = double.Parse(Regex.Match(Assert.Single(fit.Warnings), @"(\d+)% too high").Groups[1].Value, null);
        Expect.Near(r0 * (1 + (warnedPercent / 100)), mixture.Median, (mixture.High - mixture.Low) / DeviationsInInterval);
        Assert.Equal(FitMethod.Records, fit.Best!.Method);
    }

    private static void AssertRecovers(double r0, FitResult fit)
    {
        Assert.Equal([FitMethod.Records, FitMethod.Mixture], fit.Estimates.Select(each => each.Method));
        Assert.All(fit.Estimates, each => Expect.Near(r0, each.R0.Median, (each.R0.High - each.R0.Low) / DeviationsInInterval));

        // Narrow enough that a fit without the dead time would fail.
        Assert.InRange(fit.Best!.R0.High / fit.Best.R0.Low, 1, 1.15);
    }
}
