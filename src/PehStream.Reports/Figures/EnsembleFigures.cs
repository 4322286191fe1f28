using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Ensembles;

namespace PehStream.Reports.Figures;

/// <summary>The figures of an ensemble, for its first star formation model.</summary>
internal static class EnsembleFigures
{
    public static IEnumerable<Figure> Of(EnsembleResult result)
    {
        EnsembleRow[] rows = [.. result.Rows.Where(row => row.Model == result.Rows[0].Model)];
        IEnumerable<Figure> spreads = rows.GroupBy(row => row.Point).Select(point => Spread([.. point], result.SweepKey));
        return result.SweepKey is not { } key || rows.Length == 0
            ? spreads
            :
            [
                Sweep(
                    "bias",
                    "The median estimate over the truth.",
                    key,
                    rows,
                    row => row.Summary.MedianRatio,
                    "estimate / truth (ratio)",
                    ideal: 1),
                Sweep(
                    "width",
                    "The median half-width of the 90% interval.",
                    key,
                    rows,
                    row => 100 * row.Summary.HalfWidth,
                    "half-width (% of the truth)",
                    ideal: null),
                Sweep(
                    "coverage",
                    "How often the 90% interval holds the truth.",
                    key,
                    rows,
                    row => 100 * row.Summary.Coverage,
                    "coverage (%)",
                    ideal: 90),
                .. spreads,
            ];
    }

    private static Figure Spread(EnsembleRow[] rows, string? sweepKey)
    {
        static double NinthDecile(EnsembleRow row) =>
            row.Estimates.Select(each => each.Median).Order().ElementAt(row.Estimates.Count * 9 / 10);
        var figure = new Figure(
            $"estimates-{rows[0].Point + 1}",
            $"The distribution of each method's estimate{(sweepKey is null ? "" : $" at {sweepKey} = {rows[0].Value}")}. "
                + "A method without bias crosses the injected value at one half.",
            new FigureAxis(EventFigures.RateTitle, Min: 0, Max: 1.3 * Math.Max(rows[0].TrueR0, rows.Max(NinthDecile))),
            new FigureAxis("runs with a lower estimate (share)", Min: 0, Max: 1));
        foreach (EnsembleRow row in rows)
        {
            double step = 1.0 / row.Estimates.Count;
            figure.Line(
                $"{Names.Of(row.Summary.Method)}, covers {100 * row.Summary.Coverage:F0}%",
                EventFigures.ColorOf(row.Summary.Method),
                row.Estimates.Select(each => each.Median)
                    .Order()
                    .SelectMany((r0, i) => new[] { (r0, i * step), (r0, (i + 1) * step) }));
        }

        return figure.Line("injected", Figure.Ink, [(rows[0].TrueR0, 0), (rows[0].TrueR0, 1)], isDashed: true);
    }

    private static Figure Sweep(
        string name, string caption, string key, EnsembleRow[] rows, Func<EnsembleRow, double?> read, string title, double? ideal)
    {
        bool isNumeric = rows.All(row => Numbers.Parse(row.Value) is not null);
        double X(EnsembleRow row) => isNumeric ? Numbers.Parse(row.Value)!.Value : row.Point + 1;
        string label = isNumeric
            ? key
            : $"{key} ({string.Join(", ", rows.Select(row => $"{row.Point + 1}: {row.Value}").Distinct())})";
        var figure = new Figure(
            name, caption, new FigureAxis(label, IsLog: rows.Min(X) > 0 && rows.Max(X) > 8 * rows.Min(X)), new FigureAxis(title));
        foreach (IGrouping<FitMethod, EnsembleRow> method in rows.GroupBy(row => row.Summary.Method))
        {
            (double, double)[] points = [.. method.Select(row => (X(row), read(row) ?? double.NaN)).Order()];
            figure
                .Line(Names.Of(method.Key), EventFigures.ColorOf(method.Key), points)
                .Points(null, EventFigures.ColorOf(method.Key), points);
        }

        return figure.Line(
            "ideal", Figure.Ink, ideal is { } level ? [(rows.Min(X), level), (rows.Max(X), level)] : [], isDashed: true);
    }
}
