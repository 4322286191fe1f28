using PehStream.Core.Configuration;
using PehStream.Inference;
using PehStream.Inference.Ensembles;

namespace PehStream.Tests.Inference;

public sealed class CoverageTests
{
    // A quarter of the paper's 120 days, since the cost is in the false alarms. The mixture's intervals are twice as wide.
    [Theory]
    [InlineData(300, 0.13, 0.35)]
    [InlineData(30, 0.5, 0.75)]
    public void Over_a_thousand_runs_the_intervals_and_forecasts_mean_what_they_say(
        double r0, double mixtureWidth, double recordsWidth)
    {
        const int Seeds = 1000;
        Settings settings = Runs.SettingsOf("duration=30d", $"population.bbh.r0={r0}");
        var simulator = new EventSimulator(settings, Paper.Fitter.Response);
        var request = new FitOptions { Methods = [FitMethod.Mixture, FitMethod.Records] };
        var runs = Enumerable.Range(1, Seeds).Select(seed =>
        {
            FitResult fit = Paper.Fitter.Fit(simulator.Run((ulong)seed), request);
            return (Intervals: fit.Estimates.ConvertAll(each => each.R0), Forecast: fit.Forecasts[0], fit.DoubtsModel);
        }).ToArray();

        foreach ((int index, double width) in new[] { mixtureWidth, recordsWidth }.Index())
        {
            var summary = MethodSummary.Of(request.Methods[index], [.. runs.Select(run => run.Intervals[index])], r0);
            Assert.InRange(summary.Coverage!.Value, 0.87, 0.93);
            Assert.InRange(summary.HalfWidth!.Value, 0, width);

            // A median's standard error is 1.25 times a mean's.
            Expect.Near(1, summary.MedianRatio!.Value, 1.25 * summary.MeanRatioError!.Value);
        }

        // Each run stands in for the future of the one before it.
        int beaten = runs.Zip(runs.Skip(1)).Count(pair => pair.Second.Forecast.Level > pair.First.Forecast.Level);
        Expect.Near(runs.Sum(run => run.Forecast.Probability), beaten, Math.Sqrt(Seeds / 4.0));
        Assert.InRange(runs.Count(run => run.DoubtsModel), 0, 10);
    }
}
