using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Reports.Text;

namespace PehStream.Reports.Figures;

/// <summary>The figures of what a fit makes of its parameters.</summary>
internal static class PosteriorFigures
{
    /// <summary>The half-width of a Gaussian's 90% interval, in standard deviations.</summary>
    private const double HalfWidthDeviations = 1.645;

    /// <summary>The top of an axis on which the curves peak at 1.</summary>
    private const double TopDensity = 1.05;

    /// <summary>Those of r0 and of kappa, if they were fitted.</summary>
    public static IEnumerable<Figure> All(FitResult result)
    {
        if (result.Estimates.Count > 0)
        {
            yield return R0(result, FitTables.InjectedR0(result));
        }

        if (result.Slope is not null)
        {
            yield return Kappa(result.Slope);
        }
    }

    public static Figure R0(FitResult result, double? injectedR0)
    {
        Estimate[] shown = EventFigures.OfFirstModel(result);
        double highestR0 = Math.Max(injectedR0 ?? 0, shown.Max(each => each.R0.High));
        bool hasLeastSquares = shown.Any(each => each.Posterior is null);
        string dashes = hasLeastSquares ? " Dashed curves are the Gaussians of the least-squares fits." : "";
        var figure = new Figure(
            "posteriors",
            $"What each method makes of r0, for the {Names.Of(shown[0].Model)} model.{dashes}",
            new FigureAxis(EventFigures.RateTitle, Min: 0, Max: 1.35 * highestR0),
            new FigureAxis("probability density (relative to its peak)", Min: 0, Max: TopDensity));
        foreach (Estimate estimate in shown)
        {
            figure.Line(
                Names.Of(estimate.Method),
                EventFigures.ColorOf(estimate.Method),
                RelativeDensity(estimate),
                isDashed: estimate.Posterior is null);
        }

        if (injectedR0 is { } r0)
        {
            figure.Line("injected", Figure.Ink, [(r0, 0), (r0, TopDensity)]);
        }

        return figure;
    }

    public static Figure Kappa(SlopeFit slope)
    {
        var figure = new Figure(
            "kappa",
            "The posterior of the slope of e(z) = (1+z)^kappa.",
            new FigureAxis("kappa (no unit)"),
            new FigureAxis("probability density (per unit kappa)", Min: 0));
        return figure.Line(title: null, Figure.Palette[0], slope.KappaPosterior.Curve);
    }

    public static Figure Alpha(FitResult result)
    {
        var figure = new Figure(
            "posteriors",
            "The posterior of the slope alpha.",
            new FigureAxis("alpha (no unit)"),
            new FigureAxis("probability density (per unit alpha)", Min: 0));
        foreach ((FitMethod method, PowerLawFit fit) in result.PowerLaws)
        {
            figure.Line(Names.Of(method), EventFigures.ColorOf(method), fit.Slope.Curve);
        }

        return figure;
    }

    private static IEnumerable<(double R0, double Density)> RelativeDensity(Estimate estimate)
    {
        (double R0, double Density)[] curve = [.. estimate.Posterior?.Curve ?? Gaussian(estimate.R0)];

        // The prior has a pole at zero, which should not set the scale.
        double peak = curve.Where(point => point.R0 >= estimate.R0.Median / 4).Max(point => point.Density);
        return curve.Select(point => (point.R0, point.Density / peak));
    }

    private static IEnumerable<(double R0, double Density)> Gaussian(Interval r0)
    {
        const int StepsPerDeviation = 10;
        const int LastStep = 4 * StepsPerDeviation;
        double deviation = (r0.High - r0.Median) / HalfWidthDeviations;
        for (int step = -LastStep; step <= LastStep; step++)
        {
            double offset = step * deviation / StepsPerDeviation;
            double density = Math.Exp(-step * step / (2.0 * StepsPerDeviation * StepsPerDeviation));
            yield return (r0.Median + offset, density);
        }
    }
}
