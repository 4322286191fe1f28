using System.Globalization;
using System.Text.RegularExpressions;
using PehStream.Core.Configuration;
using PehStream.Inference;
using PehStream.Inference.Ensembles;

namespace PehStream.Tests.Inference;

/// <summary>The fits take mergers one at a time. On runs made sample by sample they overlap, and the fit must say so.</summary>
public sealed class PileUpTests
{
    [Theory]
    [InlineData(30_000, "duration=3d")]
    [InlineData(60_000, "duration=2d")]
    [InlineData(60_000, "duration=2d", "search.cluster_seconds=10")]
    [InlineData(60_000, "duration=2d", "search.filter=norm")]
    public void Pile_up_is_named_and_glitches_are_not_blamed(double r0, params string[] overrides)
    {
        FitResult fit = Fit(r0, overrides);

        string warning = Assert.Single(fit.Warnings);
        double stated = double.Parse(Regex.Match(warning, @"(\d+)%").Groups[1].Value, CultureInfo.InvariantCulture) / 100;
        double bias = (fit.Estimates.Single(each => each.Method == FitMethod.Mixture).R0.Median / r0) - 1;
        Assert.StartsWith("Pile-up", warning);
        Assert.DoesNotContain("litch", warning);
        Assert.InRange(stated / bias, 0.5, 2);
        Assert.Equal(FitMethod.Records, fit.Best!.Method);
        Expect.Near(r0, fit.Best.R0.Median, (fit.Best.R0.High - fit.Best.R0.Low) / 3.29);
    }

    [Fact]
    public void With_signs_of_glitches_pile_up_is_named_after_them_and_records_are_not_favoured()
    {
        Settings settings = Runs.SettingsOf("duration=2d", "detector.glitch_rate_hz=0.03", "detector.glitch_min_snr=6.5");

        FitResult fit = Paper.Fitter.Fit(SampleSimulator.Run(settings, default), new FitOptions());

        Assert.StartsWith("The detector was set to glitch", fit.Warnings[0]);
        Assert.StartsWith("The loud tail does not fit", fit.Warnings[1]);
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("Pile-up", StringComparison.Ordinal));
        Assert.Equal(FitMethod.Mixture, fit.Best!.Method);
    }

    [Fact]
    public void A_high_rate_of_mergers_that_seldom_overlap_gets_no_warning()
    {
        FitResult fit = Fit(30_000, ["duration=3d", "population.bbh.max_redshift=0.5"]);

        Assert.Empty(fit.Warnings);
        Assert.Equal(FitMethod.Mixture, fit.Best!.Method);
        Expect.Near(30_000, fit.Best.R0.Median, (fit.Best.R0.High - fit.Best.R0.Low) / 3.29);
    }

    [Fact]
    public void Triggers_that_are_drawn_one_at_a_time_do_not_pile_up()
    {
        var simulator = new EventSimulator(Runs.SettingsOf("duration=2d", "population.bbh.r0=30000"), Paper.Fitter.Response);

        Assert.Empty(Paper.Fitter.Fit(simulator.Run(seed: 1), new FitOptions()).Warnings);
    }

    private static FitResult Fit(double r0, string[] overrides)
    {
        Settings settings = Runs.SettingsOf([$"population.bbh.r0={r0}", .. overrides]);
        Fitter fitter = overrides.Length == 1 ? Paper.Fitter : new Fitter(settings, threads: 2);
        return fitter.Fit(SampleSimulator.Run(settings, default), new FitOptions());
    }
}
