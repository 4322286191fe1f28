using OxyPlot;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Ensembles;

namespace PehStream.Reports.Figures;

/// <summary>The figures of an ensemble, for its first star formation model.</summary>
internal static class EnsembleFigures
{
    /// <summary>A sweep whose values span more than this factor gets a logarithmic axis.</summary>
    private const double WidestLinearSpan = 8;

    private static readonly Statistic[] Statistics =
    [
        new(
            "bias",
            "The median estimate over the truth.",
            "estimate / truth (ratio)",
            summary => summary.MedianRatio,
            Ideal: 1),
        new(
            "width",
            "The median half-width of the 90% interval.",
            "half-width (% of the truth)",
            summary => 100 * summary.HalfWidth,
            Ideal: null),
        new(
            "coverage",
            "How often the 90% interval holds the truth.",
            "coverage (%)",
            summary => 100 * summary.Coverage,
            Ideal: 90),
    ];

    public static IEnumerable<Figure> Of(EnsembleResult result)
    {
        EnsembleRow[] rows = [.. result.Rows.Where(row => row.Model == result.Rows[0].Model)];
        if (result.SweepKey is { } key && rows.Length > 0)
        {
            foreach (Statistic statistic in Statistics)
            {
                yield return Sweep(statistic, key, rows);
            }
        }

        foreach (IGrouping<int, EnsembleRow> point in rows.GroupBy(row => row.Point))
        {
            yield return Spread([.. point], result.SweepKey);
        }
    }

    private static Figure Spread(EnsembleRow[] rows, string? sweepKey)
    {
        double trueR0 = rows[0].TrueR0;
        double highestR0 = Math.Max(trueR0, rows.Max(NinthDecile));
        string atPoint = sweepKey is null ? "" : $" at {sweepKey} = {rows[0].Value}";
        var figure = new Figure(
            $"estimates-{rows[0].Point + 1}",
            $"The distribution of each method's estimate{atPoint}. "
                + "A method without bias crosses the injected value at one half.",
            new FigureAxis(EventFigures.RateTitle, Min: 0, Max: 1.3 * highestR0),
            new FigureAxis("runs with a lower estimate (share)", Min: 0, Max: 1));
        foreach (EnsembleRow row in rows)
        {
            figure.Line(
                $"{Names.Of(row.Summary.Method)}, covers {100 * row.Summary.Coverage:F0}%",
                EventFigures.ColorOf(row.Summary.Method),
                CumulativeShares(row));
        }

        return figure.Line("injected", Figure.Ink, [(trueR0, 0), (trueR0, 1)], isDashed: true);
    }

    private static IEnumerable<double> SortedEstimates(EnsembleRow row) => row.Estimates.Select(each => each.Median).Order();

    private static double NinthDecile(EnsembleRow row) => SortedEstimates(row).ElementAt(row.Estimates.Count * 9 / 10);

    /// <summary>A staircase that rises by one run's share at each estimate.</summary>
    private static IEnumerable<(double R0, double Share)> CumulativeShares(EnsembleRow row)
    {
        double sharePerRun = 1.0 / row.Estimates.Count;
        foreach ((int lowerRuns, double r0) in SortedEstimates(row).Index())
        {
            yield return (r0, lowerRuns * sharePerRun);
            yield return (r0, (lowerRuns + 1) * sharePerRun);
        }
    }

    private static Figure Sweep(Statistic statistic, string key, EnsembleRow[] rows)
    {
        // Values that are not numbers are drawn at 1, 2, 3 and so on, and the axis's title says which is which.
        bool isNumeric = rows.All(row => Numbers.Parse(row.Value) is not null);
        double PositionOf(EnsembleRow row) => isNumeric ? Numbers.Parse(row.Value)!.Value : row.Point + 1;
        string title = isNumeric ? key : $"{key} ({NumberedValues(rows)})";

        double first = rows.Min(PositionOf);
        double last = rows.Max(PositionOf);
        var sweepAxis = new FigureAxis(title, IsLog: first > 0 && last > WidestLinearSpan * first);
        var figure = new Figure(statistic.Name, statistic.Caption, sweepAxis, new FigureAxis(statistic.AxisTitle));
        foreach (IGrouping<FitMethod, EnsembleRow> method in rows.GroupBy(row => row.Summary.Method))
        {
            (double, double)[] points =
                [.. method.Select(row => (PositionOf(row), statistic.Read(row.Summary) ?? double.NaN)).Order()];
            OxyColor color = EventFigures.ColorOf(method.Key);
            figure.Line(Names.Of(method.Key), color, points).Points(title: null, color, points);
        }

        if (statistic.Ideal is { } ideal)
        {
            figure.Line("ideal", Figure.Ink, [(first, ideal), (last, ideal)], isDashed: true);
        }

        return figure;
    }

    private static string NumberedValues(EnsembleRow[] rows) =>
        string.Join(", ", rows.Select(row => $"{row.Point + 1}: {row.Value}").Distinct());

    /// <summary>A measure of each method, drawn against the swept value.</summary>
    private sealed record Statistic(
        string Name, string Caption, string AxisTitle, Func<MethodSummary, double?> Read, double? Ideal);
}
