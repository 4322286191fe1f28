using MathNet.Numerics.Distributions;
using PehStream.Inference;
using PehStream.Inference.Statistics;

namespace PehStream.Tests.Inference;

/// <summary>The grid of a posterior, against distributions that are known in closed form.</summary>
public sealed class PosteriorTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(2)]
    public void The_evidence_is_the_integral_of_the_likelihood(double width) => Assert.Equal(
        Math.Log(width * Math.Sqrt(Math.Tau)) + 7,
        Posterior.OfFlat(x => 7 - (Math.Pow((x - 5) / width, 2) / 2), -20, 30).LogEvidence,
        1e-4);

    [Fact]
    public void The_shares_sum_to_one_also_where_the_ends_of_the_grid_carry_weight()
    {
        Posterior flat = Posterior.OfFlat(_ => 0, 2, 4);

        Assert.Equal(1, flat.Mean(_ => 1), 1e-12);
        Assert.Equal(3, flat.Mean(x => x), 1e-12);
    }

    [Fact]
    public void The_curve_of_a_rate_is_its_density() => Assert.All(
        Posterior.OfCount(6, exposure: 2).Curve, point => Assert.Equal(Gamma.PDF(6.5, 2, point.Value), point.Density, 1e-3));

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.01)]
    [InlineData(0.15)]
    public void An_exposures_error_adds_to_that_of_the_count_in_quadrature(double error)
    {
        Interval r0 = Posterior.OfCount(10_000, exposure: 100).WithExposureError(error).Interval;

        Assert.Equal(100, r0.Median, 0.1);
        Assert.Equal(1, Math.Log(r0.High / r0.Low) / (2 * 1.6449 * double.Hypot(0.01, error)), 0.01);
    }

    [Fact]
    public void An_upper_limit_reaches_down_to_zero() => Assert.Equal(0, Posterior.OfCount(0, exposure: 1).Interval.Low);

    [Fact]
    public void Weighted_values_in_any_order_and_on_any_scale_give_their_quantiles() => Assert.Equal(
        new Interval(Median: 3, Low: 2, High: 4), Posterior.Summarise([(4, 40), (1, 4), (5, 4), (3, 42), (2, 10)]));
}
