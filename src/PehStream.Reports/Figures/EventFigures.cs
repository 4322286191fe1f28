using PehStream.Core;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;

namespace PehStream.Reports.Figures;

/// <summary>The parts that the figures of triggers and of catalogs have in common.</summary>
internal static class EventFigures
{
    public const string RateTitle = "r0 (per cubic Gpc per year)";

    public static double Days(double seconds) => seconds / SampleClock.SecondsPerDay;

    /// <summary>The records as points, and as the staircase of the running maximum.</summary>
    public static Figure WithRecords(this Figure figure, FitResult result)
    {
        (double Seconds, double Value)[] records =
        [
            .. result.Records.Select(each => (Math.Max(1, result.Observation.LiveTime.SecondsBefore(each.TimeGps)), each.Value)),
        ];
        IEnumerable<double> ends = records.Skip(1).Select(record => record.Seconds).Append(result.Observation.LiveTime.Seconds);
        return figure
            .Line(null, Figure.Ink, records.Zip(ends).SelectMany(step => new[] { step.First, (step.Second, step.First.Value) }))
            .Points("records", Figure.Ink, records);
    }

    /// <summary>For each value, the number of those at or before it in this order.</summary>
    public static IEnumerable<(double, double)> Ranks(IEnumerable<double> ordered) =>
        ordered.Select((value, index) => (value, index + 1.0));

    /// <summary>Live times from a little before the first record to a little after the end.</summary>
    public static FigureAxis TimeAxis(FitResult result)
    {
        double end = Math.Max(10, result.Observation.LiveTime.Seconds);
        double first = result
            .Records.Select(each => result.Observation.LiveTime.SecondsBefore(each.TimeGps))
            .FirstOrDefault(seconds => seconds >= 1, end);
        return new FigureAxis("live time (s)", IsLog: true, Math.Min(first / 3, end / 100), 1.5 * end);
    }

    public static Figure Posteriors(FitResult result, double? injected)
    {
        Estimate[] shown = [.. result.Estimates.Where(each => each.Model == result.Estimates[0].Model)];
        var figure = new Figure(
            "posteriors",
            $"What each method makes of r0, for the {Names.Of(shown[0].Model)} model. "
                + "Dashed curves are the Gaussians of the least-squares fits.",
            new FigureAxis(RateTitle, Min: 0, Max: 1.35 * Math.Max(injected ?? 0, shown.Max(each => each.R0.High))),
            new FigureAxis("probability density (relative to its peak)", Min: 0, Max: 1.05));
        foreach (Estimate estimate in shown)
        {
            double deviation = (estimate.R0.High - estimate.R0.Median) / 1.645;
            (double R0, double Density)[] curve = estimate.Posterior is { } posterior
                ? [.. posterior.Curve]
                :
                [
                    .. Enumerable
                        .Range(-40, 81)
                        .Select(i => (estimate.R0.Median + (i * deviation / 10), Math.Exp(-i * i / 200.0))),
                ];

            // The prior has a pole at zero, which should not set the scale.
            double peak = curve.Where(point => point.R0 >= estimate.R0.Median / 4).Max(point => point.Density);
            figure.Line(
                Names.Of(estimate.Method),
                ColorOf(estimate.Method),
                curve.Select(point => (point.R0, point.Density / peak)),
                isDashed: estimate.Posterior is null);
        }

        return figure.Line("injected", Figure.Ink, injected is { } r0 ? [(r0, 0), (r0, 1.05)] : []);
    }

    public static Figure Kappa(SlopeFit slope) =>
        new Figure(
            "kappa",
            "The posterior of the slope of e(z) = (1+z)^kappa.",
            new FigureAxis("kappa (no unit)"),
            new FigureAxis("probability density (per unit kappa)", Min: 0)
        ).Line(null, Figure.Palette[0], slope.KappaPosterior.Curve);

    public static OxyPlot.OxyColor ColorOf(FitMethod method) => Figure.Palette[method switch
    {
        FitMethod.Mixture => 0,
        FitMethod.Records => 1,
        FitMethod.Counts => 2,
        FitMethod.Peh => 3,
        _ => 4,
    }];
}
