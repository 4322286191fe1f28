using MathNet.Numerics.Distributions;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Inference.Response;

namespace PehStream.Tests.Inference;

/// <summary>The likelihoods on spectra of a few bins, against sums that are written out here.</summary>
public sealed class LikelihoodTests
{
    private const double Seconds = 1000;

    private static readonly Axis Snr = Axis.Snr(4);
    private static readonly double[] SignalPerR0 = [0.4, 1.6, 0.5];
    private static readonly double[] NoiseShare = [0.8, 0.2, 0];

    [Theory]
    [InlineData(90, 30, 6)]
    [InlineData(2, 2, 4)]
    [InlineData(1, 6, 0)]
    [InlineData(4000, 1030, 0)]
    public void The_mixture_has_the_posterior_of_a_plain_double_sum(int first, int second, int third)
    {
        double[] counts = [first, second, third];
        MixtureFit fit = Mixture(counts, falseAlarms: 100);

        // Both priors are flat in the root.
        var grid = (
            from rootRate in Enumerable.Range(0, 600).Select(step => (step + 0.5) * 0.015)
            from rootNoise in Enumerable.Range(0, 400).Select(step => (step + 0.5) * 0.2)
            select (R0: rootRate * rootRate, Log: LogLikelihood(counts, rootRate * rootRate, rootNoise * rootNoise))).ToArray();
        double peak = grid.Max(point => point.Log), total = grid.Sum(point => Math.Exp(point.Log - peak));
        double ShareBelow(double r0) => grid.Where(point => point.R0 < r0).Sum(point => Math.Exp(point.Log - peak)) / total;

        Assert.Equal(0.5, ShareBelow(fit.Posterior.Interval.Median), 0.015);
        Assert.Equal(0.95, ShareBelow(fit.Posterior.Interval.High), 0.005);
        Assert.Equal(first == 4000, fit.Posterior.IsUpperLimit);
        Assert.Equal(100, fit.ModelFalseAlarms, 1e-9);
    }

    [Fact]
    public void Counts_on_the_model_give_back_its_parts_and_each_bins_chance_of_a_merger()
    {
        MixtureFit fit = Mixture([84_000, 36_000, 5000], falseAlarms: 100_000);

        Expect.Relative(10_000, fit.Posterior.Interval.Median, 1e-3);
        Expect.Relative(100_000, fit.FalseAlarms, 1e-3);
        Expect.Relative(36_000, fit.Expected()[1], 1e-3);
        Assert.All([4 / 84.0, 16 / 36.0, 1], (chance, bin) => Assert.Equal(chance, fit.AstrophysicalChances()[bin], 1e-3));
    }

    [Fact]
    public void Without_false_alarms_the_mixture_is_a_plain_count()
    {
        Interval r0 = Mixture([3, 5, 2], falseAlarms: 0).Posterior.Interval;

        Assert.Equal(0.05, Gamma.CDF(10.5, 2.5, r0.Low), 1e-3);
        Assert.Equal(0.95, Gamma.CDF(10.5, 2.5, r0.High), 1e-3);
    }

    [Fact]
    public void Louder_triggers_beyond_the_noises_own_hide_the_quieter_for_their_dead_time()
    {
        MixtureFit fit = Mixture([200, 120, 50], falseAlarms: 100, deadSeconds: 2);

        // Above the first bin are 170 triggers, of which 20 are expected of noise, and above the second 50.
        Assert.All([0.4 * 0.7, 1.6 * 0.9, 0.5], (exposure, bin) => Assert.Equal(exposure, fit.SignalPerR0[bin], 1e-9));
        Assert.Equal((80 * 0.7) + (20 * 0.9), fit.ModelFalseAlarms, 1e-9);
        Assert.Equal(0.4 / 20, Mixture([200, 120, 500], falseAlarms: 100, deadSeconds: 2).SignalPerR0[0], 1e-9);
    }

    [Fact]
    public void A_record_counts_as_a_merger_only_as_far_as_noise_cannot_explain_it()
    {
        Spectrum signal = Of(Axis.Amplitude, [0.001, 0.001]), noise = Of(Axis.Amplitude, [0.003, 0]);
        double quiet = Axis.Amplitude.At(0.5), loud = Axis.Amplitude.At(1.5);
        var history = new RecordHistory([new(1, quiet), new(2, loud)], [(0, Seconds)]);

        Interval r0 = RecordFit.Fit(history, signal, noise).Interval;

        // The likelihood is (r0 + 3) r0 exp(-2 r0), which with the prior is a sum of two Gamma distributions, 0.75 to 3.
        double Below(double rate) => ((0.75 * Gamma.CDF(2.5, 2, rate)) + (3 * Gamma.CDF(1.5, 2, rate))) / 3.75;
        Assert.All([(0.05, r0.Low), (0.5, r0.Median), (0.95, r0.High)], ((double Share, double Rate) point) =>
            Assert.Equal(point.Share, Below(point.Rate), 1e-3));
    }

    private static double LogLikelihood(double[] counts, double r0, double falseAlarms)
    {
        IEnumerable<double> means = SignalPerR0.Zip(NoiseShare, (signal, share) => (r0 * signal) + (falseAlarms * share));
        return counts.Zip(means, (count, mean) => (count * Math.Log(mean)) - mean).Sum();
    }

    private static MixtureFit Mixture(double[] counts, double falseAlarms, double deadSeconds = 0) => new(
        [.. counts, .. new double[Snr.Bins - counts.Length]],
        Seconds,
        Of(Snr, Array.ConvertAll(SignalPerR0, count => count / Seconds)),
        Of(Snr, Array.ConvertAll(NoiseShare, share => share * falseAlarms / Seconds)),
        deadSeconds);

    private static Spectrum Of(Axis axis, double[] firstBinsHz) =>
        new(axis, [.. firstBinsHz, .. new double[axis.Bins - firstBinsHz.Length]]);
}
