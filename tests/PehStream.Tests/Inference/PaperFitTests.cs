using MathNet.Numerics.Statistics;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Ensembles;
using PehStream.Inference.Methods;

namespace PehStream.Tests.Inference;

/// <summary>The paper's least squares, on data that lie on its curves and on data that scatter about them.</summary>
public sealed class PaperFitTests
{
    private static readonly Lazy<PaperCurve> Curve = new(() => new PaperCurve(Paper.RoughResponse, StarFormation.Sf2));

    [Theory]
    [InlineData(20)]
    [InlineData(3000)]
    public void Records_that_straddle_a_horizon_give_its_rate_and_the_error_of_a_regression(double r0)
    {
        const double LogScatter = 0.01;
        double[] seconds = [1e5, 1e5, 1e6, 1e6, 1e7, 1e7];
        double LogHorizon(double rate, double at) => Math.Log(Curve.Value.HorizonSigma(rate, 0.36, at));
        double Offset(int i) => i % 2 == 0 ? LogScatter : -LogScatter;
        List<TimedEvent> records = [.. seconds.Select((at, i) => new TimedEvent(at, Math.Exp(LogHorizon(r0, at) + Offset(i))))];

        LeastSquares fit = PaperFits.Peh(records, Curve.Value)!.Value;

        // Student's t for five degrees of freedom is 2.015 at 95%.
        double squaredSlopes = seconds.Sum(at => Math.Pow((LogHorizon(1.01 * r0, at) - LogHorizon(r0, at)) / Math.Log(1.01), 2));
        Expect.Relative(r0, fit.R0, 0.001);
        Expect.Relative(r0 * 2.015 * LogScatter * Math.Sqrt(6.0 / 5 / squaredSlopes), fit.Error, 0.01);
        Assert.NotNull(PaperFits.Peh(records[..3], Curve.Value));
        Assert.Null(PaperFits.Peh([.. records[..2], new TimedEvent(1e6, 0)], Curve.Value));
    }

    [Fact]
    public void Counts_above_the_cut_are_fitted_by_least_squares_with_each_events_own_pull()
    {
        const double Seconds = 1e6;
        double[] loud = [20, 9, 5];
        TimedEvent[] events = [.. loud.Append(4.1).Select(sigma => new TimedEvent(0, sigma))];
        double[] model = Array.ConvertAll(loud, sigma => Seconds * Curve.Value.LouderThanHz(sigma));
        double squares = model.Sum(count => count * count);

        LeastSquares fit = PaperFits.Counts(events, Seconds, Curve.Value)!.Value;

        // The loudest event is in all three cumulative counts, and the quietest only in its own.
        double r0 = (model[0] + (2 * model[1]) + (3 * model[2])) / squares;
        double[] pulls = [model.Sum() / squares, (model[1] + model[2]) / squares, model[2] / squares];
        Assert.Equal(3, fit.Events);
        Expect.Relative(r0, fit.R0, 1e-9);
        Expect.Relative(double.Hypot(1.645 * Math.Sqrt(pulls.Sum(pull => pull * pull)), 0.06 * r0), fit.Error, 1e-3);
        Assert.Equal((Math.Max(0, fit.R0 - fit.Error), fit.R0 + fit.Error), (fit.Interval.Low, fit.Interval.High));
        Assert.Null(PaperFits.Counts(events[1..], Seconds, Curve.Value));
    }

    [Fact]
    public void Only_records_after_the_time_cut_of_their_own_subset_count() => Assert.Equal(
        [new TimedEvent(40_000, 6), new TimedEvent(50_000, 4)],
        PaperFits.LateRecords(
            [new(100, 5), new(40_000, 6), new(50_000, 2), new(101_000, 3), new(150_000, 4)], 200_000, subsets: 2));

    /// <summary>
    /// The fit's own error grows with its estimate, so it cannot bound that estimate from above. Its scatter can.
    /// </summary>
    [Fact]
    public async Task The_PEH_fit_is_within_its_scatter_of_the_truth_on_both_sides()
    {
        const int Seeds = 100;
        var request = new FitOptions { SignalsOnly = true, Methods = [FitMethod.Peh] };
        var simulator = new EventSimulator(new Settings(), Paper.Fitter.Response);
        double LogRatio(Observation run) => Math.Log(Paper.Fitter.Fit(run, request).Estimates.Single().R0.Median / 300);

        double[] drawn = [.. Enumerable.Range(1, Seeds).Select(seed => LogRatio(simulator.Run((ulong)seed)))];
        double sampled = LogRatio(await Paper.TriggersAsync());

        // The paper set eps so that the fit has no bias.
        Expect.Near(0, drawn.Median(), 1.25 * drawn.StandardDeviation() / Math.Sqrt(Seeds));
        Assert.InRange(drawn.StandardDeviation(), 0.2, 0.6);
        Expect.Near(0, sampled, drawn.StandardDeviation());
    }
}
