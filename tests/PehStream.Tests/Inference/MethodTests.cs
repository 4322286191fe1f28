using MathNet.Numerics.Distributions;
using PehStream.Core.Randomness;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Inference.Statistics;

namespace PehStream.Tests.Inference;

public sealed class MethodTests
{
    private static readonly TimedEvent[] Events = [new(1, 3), new(2, 2), new(4, 5), new(5, 9), new(7, 4), new(8, 1), new(9, 2)];

    [Theory]
    [InlineData(3, 2.5)]
    [InlineData(4000, 1e-3)]
    public void A_count_has_the_Gamma_posterior(int events, double exposure)
    {
        Interval interval = Posterior.OfCount(events, exposure).Interval;

        Assert.All([(0.05, interval.Low), (0.5, interval.Median), (0.95, interval.High)], ((double Share, double Rate) point) =>
            Assert.Equal(point.Share, Gamma.CDF(events + 0.5, exposure, point.Rate), 1e-3));
    }

    [Fact]
    public void No_events_give_an_upper_limit()
    {
        Posterior posterior = Posterior.OfCount(0, exposure: 1);

        Assert.True(posterior.IsUpperLimit);
        Assert.Equal(1.921, posterior.Interval.High, 0.005);
    }

    [Fact]
    public void Forward_records_and_their_exposure_are_as_worked_by_hand()
    {
        var history = RecordHistory.Of(Events, liveSeconds: 10, subsets: 1, Direction.Forward, floor: 0.5);

        Assert.Equal([3, 5, 9], history.Records.Select(each => each.Loudness));
        Assert.Equal([(0.5, 1), (3, 3), (5, 1), (9, 5)], history.Exposures);
    }

    [Fact]
    public void In_both_directions_the_loudest_counts_once_and_is_never_the_level()
    {
        var history = RecordHistory.Of(Events, liveSeconds: 10, subsets: 1, Direction.Both, floor: 0.5);

        Assert.Equal([2, 3, 4, 5, 9], history.Records.Select(each => each.Loudness).Order());
        Assert.Equal([(0.5, 1), (3, 3), (5, 1), (0.5, 1), (2, 2), (4, 2)], history.Exposures);
    }

    [Theory]
    [InlineData(0, 7, new[] { 4.0, 5, 9 })]
    [InlineData(3, 7, new[] { 4.0 })]
    [InlineData(0, 4, new[] { 5.0 })]
    public void Without_a_floor_the_event_at_each_end_only_sets_the_level(int first, int end, double[] records) => Assert.Equal(
        records,
        RecordHistory.Of(Events[first..end], 10, subsets: 1, Direction.Both, floor: null)
            .Records.Select(each => each.Loudness).Order());

    [Fact]
    public void A_tie_is_no_record_and_the_floor_and_the_last_moment_are_inside() => Assert.Equal(
        [new(1, 3), new TimedEvent(5, 4)],
        RecordHistory.Of([new(1, 3), new(2, 3), new(10, 4)], 10, subsets: 2, Direction.Forward, floor: 3).Records);

    [Fact]
    public void A_few_counts_give_the_Gamma_posteriors_of_a_power_laws_slope_and_rate()
    {
        List<TimedEvent> events = [.. new[] { 0.2, 0.5, 0.8, 1.5 }.Select(log => new TimedEvent(0, 2 * Math.Exp(log)))];

        var fit = new PowerLawFit(new RecordHistory(events, [(2, 10)]), reference: 2);

        Assert.Equal(0.5, Gamma.CDF(4, 3, fit.Slope.Interval.Median), 0.002);
        Assert.Equal(0.05, Gamma.CDF(4.5, 10, fit.RateHz.Low), 0.01);
        Assert.Equal(1 - Math.Pow(1.2, -4.5), fit.ChanceAbove(2, seconds: 2), 1e-9);
    }

    [Fact]
    public void The_slope_of_a_power_law_from_records_allows_for_how_long_each_level_stood()
    {
        var history = RecordHistory.Of(Events, liveSeconds: 10, subsets: 1, Direction.Forward, floor: 1);

        var fit = new PowerLawFit(history, reference: 1);

        // With the rate integrated out, the density of the slope is a^2 135^-a / exposure(a)^3.5.
        double Density(double a) =>
            a * a * Math.Pow(135, -a) / Math.Pow(1 + (3 * Math.Pow(3, -a)) + Math.Pow(5, -a) + (5 * Math.Pow(9, -a)), 3.5);
        double[] slopes = [.. Enumerable.Range(1, 20_000).Select(step => step / 1000.0)];
        Assert.Equal(0.5, slopes.Where(a => a < fit.Slope.Interval.Median).Sum(Density) / slopes.Sum(Density), 0.003);
    }

    [Fact]
    public void Each_subset_starts_its_records_afresh() =>
        Assert.Equal(
            [new(1, 3), new(4, 5), new TimedEvent(0, 9)],
            RecordHistory.Of(Events, liveSeconds: 10, subsets: 2, Direction.Forward, floor: 0).Records);

    [Fact]
    public void The_two_dimensional_test_rejects_at_about_its_level_and_sees_a_shift()
    {
        const int Trials = 400;
        var random = new SplitMix(3);
        (double, double)[] Points(double shift) =>
            [.. Enumerable.Range(0, 40).Select(_ => (random.NextGaussian() + shift, random.NextGaussian()))];
        int Rejections(double shift) =>
            Enumerable.Range(0, Trials).Count(_ => KolmogorovSmirnov2D.Compare(Points(0), Points(shift)).Probability < 0.1);

        Expect.Poisson(0.1 * Trials, Rejections(0));
        Assert.InRange(Rejections(1.5), 0.95 * Trials, Trials);
    }

    [Fact]
    public void A_power_law_gives_back_its_slope_and_rate()
    {
        const int Count = 4000;
        var random = new SplitMix(4);
        List<TimedEvent> events =
        [
            .. Enumerable.Range(0, Count).Select(i => new TimedEvent(i, 2 * Math.Pow(random.NextUniform(), -1 / 1.5))),
        ];

        var fit = new PowerLawFit(new RecordHistory(events, [(2, 1000)]), reference: 2);

        Expect.Near(1.5, fit.Slope.Interval.Median, 1.5 / Math.Sqrt(Count));
        Expect.Relative(Count / 1000.0, fit.RateHz.Median, 0.002);
        Assert.Equal(1 - Math.Exp(-4 * Math.Pow(4, -fit.Slope.Interval.Median)), fit.ChanceAbove(8, seconds: 1), 0.002);
    }

    [Fact]
    public void The_combination_is_weighted_by_inverse_variance()
    {
        LeastSquares both = PaperFits.Combine(new(100, 3, 50), new(200, 4, 9));

        Assert.Equal((136, 2.4, 50), (Math.Round(both.R0, 9), Math.Round(both.Error, 9), both.Events));
    }
}
