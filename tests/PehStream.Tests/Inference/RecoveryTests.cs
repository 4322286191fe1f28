using MathNet.Numerics.Statistics;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Ensembles;

namespace PehStream.Tests.Inference;

/// <summary>The fits on runs made sample by sample, which share no model with them.</summary>
public sealed class RecoveryTests
{
    [Fact]
    public async Task The_default_run_has_the_counts_of_the_reference()
    {
        List<Findings> all = Runs.Findings(await Paper.FolderAsync());
        Checkpoint end = all[^1].Checkpoint;

        // The reference's counts are from one run too, which doubles the variance.
        static void Agrees(double reference, double count) => Expect.Near(reference, count, Math.Sqrt(2 * reference));
        Assert.Equal((10_616_832_000, 5_184_000), (end.Total.Sample, end.Total.Slices));
        Agrees(608_000, end.Total.Injections);
        Agrees(2700, all.Sum(found => found.Injections.Count(each => each.Redshift < 0.4)));
        Agrees(39_950, end.Triggers);
        Agrees(3510, end.Matched);
        Agrees(2120, all.Sum(found => found.Triggers.Count(each => each.Snr > 5)));
        Agrees(120, all.Sum(found => found.Triggers.Count(each => each.Snr > 8)));
    }

    [Fact]
    public async Task With_false_alarms_in_the_likelihoods_find_r0_and_the_papers_fit_runs_high()
    {
        FitResult fit = Paper.Fitter.Fit(await Paper.TriggersAsync(), new FitOptions());
        Interval mixture = Of(fit, FitMethod.Mixture);

        Assert.InRange((mixture.High - mixture.Low) / 600, 0.05, 0.065);
        AssertFinds(300, mixture);
        AssertFinds(300, Of(fit, FitMethod.Records));
        Assert.InRange(Of(fit, FitMethod.Counts).Median, 1.2 * 300, 1.7 * 300);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public async Task On_signals_only_every_method_finds_r0_and_other_models_shift_it_as_in_the_paper()
    {
        var request = new FitOptions
        {
            SignalsOnly = true,
            Models = [StarFormation.Sf2, StarFormation.Constant, StarFormation.Sh, StarFormation.Sf1],
        };
        FitResult fit = Paper.Fitter.Fit(await Paper.TriggersAsync(), request);
        double[] counts = [.. fit.Estimates.Where(each => each.Method == FitMethod.Counts).Select(each => each.R0.Median)];

        Assert.Equal(20, fit.Estimates.Count);

        // The error of peh grows with its estimate, so PaperFitTests bounds it by its scatter instead.
        Assert.All(fit.Estimates.Take(5).Where(each => each.Method != FitMethod.Peh), each => AssertFinds(300, each.R0));
        Assert.All(counts.Zip([1, 1.74, 1.46, 0.99]), pair => Expect.Relative(pair.Second, pair.First / counts[0], 0.1));
    }

    [Fact]
    public async Task A_fit_reads_neither_the_injected_rate_nor_the_labels()
    {
        Observation.OfTriggers run = await Paper.TriggersAsync();
        Settings other = Runs.SettingsOf("population.bbh.r0=7", "seed=99");
        Observation blind = run with
        {
            Settings = other,
            Triggers = [.. run.Triggers.Select(each => each with { IsMatched = false })],
        };

        Assert.Equal(
            Paper.Fitter.Fit(run, new FitOptions()).Estimates.Select(each => each.R0),
            new Fitter(other, threads: 1).Fit(blind, new FitOptions()).Estimates.Select(each => each.R0));
    }

    [Fact]
    public async Task False_alarm_rates_and_p_astro_are_calibrated()
    {
        Observation.OfTriggers run = await Paper.TriggersAsync();
        var rows = Paper.Fitter.Significances(run, new FitOptions()).ToArray();
        HashSet<long> matched = [.. run.Triggers.Where(trigger => trigger.IsMatched).Select(trigger => trigger.Id)];

        // The rate at the threshold is the reference's count at r0 = 0.
        Expect.Near(35_800, run.LiveTime.Seconds * rows.Max(row => row.FalseAlarmHz!.Value), Math.Sqrt(2 * 35_800));
        Expect.Poisson(30, rows.Count(row => !matched.Contains(row.Id) && row.FalseAlarmHz < 30 / run.LiveTime.Seconds));
        Assert.All([(0.3, 0.7), (0.7, 0.95), (0.95, 1)], ((double From, double To) band) =>
        {
            var inside = rows.Where(row => row.AstrophysicalChance > band.From && row.AstrophysicalChance <= band.To).ToArray();
            Expect.Poisson(inside.Sum(row => row.AstrophysicalChance!.Value), inside.Count(row => matched.Contains(row.Id)));
        });
    }

    [Theory]
    [InlineData("search.filter=wiener")]
    [InlineData("search.filter=norm")]
    [InlineData("search.filter=bandpass")]
    [InlineData("search.window=12", "search.threshold=4.6", "search.gate=4")]
    [InlineData("detector.duty_cycle=0.7", "search.threshold=3.4")]
    public void The_fits_follow_the_search_and_the_live_time(params string[] overrides)
    {
        Settings settings = Runs.SettingsOf(["duration=8d", "population.bbh.r0=6000", .. overrides]);

        FitResult fit = new Fitter(settings, threads: 2).Fit(SampleSimulator.Run(settings, default), new FitOptions());

        AssertFinds(6000, Of(fit, FitMethod.Mixture));
        AssertFinds(6000, Of(fit, FitMethod.Records));

        // This rate makes a short run tell, and is high enough for a few per cent of pile-up.
        Assert.All(fit.Warnings, warning => Assert.Matches(@"^Pile-up.* roughly \d% ", warning));
    }

    [Fact]
    public void Noise_alone_gives_upper_limits_and_minutes_give_too_few_events()
    {
        FitResult quiet = Simulate("duration=10d", "population.bbh.r0=0"), brief = Simulate("duration=10m");

        Assert.Equal(2, quiet.Estimates.Count(each => each is { IsUpperLimit: true, R0: { Low: 0, High: > 0 and < 300 } }));
        Assert.Empty(brief.Estimates);
        Assert.Equal(5, brief.Skipped.Count(each => each.Reason == "too few events"));
    }

    [Fact]
    public void Glitches_raise_a_warning_about_the_loud_tail() => Assert.Contains(
        Simulate("duration=10d", "detector.glitch_rate_hz=2e-4", "detector.glitch_slope=1").Warnings,
        warning => warning.StartsWith("The loud tail does not fit", StringComparison.Ordinal));

    [Fact]
    public void Without_evolution_the_joint_fit_finds_a_slope_of_zero()
    {
        Settings settings = Runs.SettingsOf("duration=8d", "population.bbh.r0=20000", "population.bbh.sfr=constant");

        FitResult fit = Paper.Fitter.Fit(
            SampleSimulator.Run(settings, default), new FitOptions { FitsKappa = true, Methods = [FitMethod.Mixture] });

        AssertFinds(0, fit.Slope!.Kappa);
        AssertFinds(20_000, fit.Slope.R0);
        Assert.InRange(fit.Slope.Kappa.High - fit.Slope.Kappa.Low, 0.1, 2);
    }

    [Fact]
    public async Task The_event_level_agrees_with_the_sample_level()
    {
        const int Parts = 120, Seeds = 20;
        Observation.OfTriggers samples = await Paper.TriggersAsync();
        var simulator = new EventSimulator(new Settings(), Paper.Fitter.Response);
        IReadOnlyList<ObservedTrigger>[] events =
        [
            .. Enumerable.Range(1, Seeds).Select(seed => simulator.Run((ulong)seed).Triggers),
        ];
        void Agree(Func<ObservedTrigger, bool> counts) =>
            Expect.Poisson(events.Average(run => run.Count(counts)), samples.Triggers.Count(counts));
        void AgreeByDay(Func<IEnumerable<double>, double> measure)
        {
            double[] Of(IEnumerable<ObservedTrigger> run) =>
                [.. run.GroupBy(each => (int)(each.TimeGps / 86_400), each => each.AmplitudeSigma).Select(measure)];
            double[] expected = [.. events.SelectMany(Of)];
            Expect.Near(expected.Mean(), Of(samples.Triggers).Mean(), expected.StandardDeviation() / Math.Sqrt(Parts));
        }

        Agree(each => each.IsMatched);
        Assert.All([4.2, 4.4, 4.7, 5, 6, 8, 12], snr => Agree(each => each.Snr > snr));
        Assert.All([2, 2.5, 3, 3.5, 4, 5, 7], sigma => Agree(each => each.AmplitudeSigma > sigma));
        AgreeByDay(day => Math.Log(day.Max()));
        AgreeByDay(day => PehStream.Inference.Methods.RecordHistory.Running(day, sigma => sigma).Count());
    }

    private static FitResult Simulate(params string[] overrides) =>
        Paper.Fitter.Fit(SampleSimulator.Run(Runs.SettingsOf(overrides), default), new FitOptions());

    private static Interval Of(FitResult fit, FitMethod method) => fit.Estimates.Single(each => each.Method == method).R0;

    /// <summary>A 90% interval is 3.29 deviations wide.</summary>
    private static void AssertFinds(double truth, Interval estimate) =>
        Expect.Near(truth, estimate.Median, (estimate.High - estimate.Low) / 3.29);
}
