using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PehStream.Reports.Figures;

/// <summary>An axis. Its title names the unit; a limit that is left out follows the data.</summary>
internal sealed record FigureAxis(string Title, bool IsLog = false, double Min = double.NaN, double Max = double.NaN);

/// <summary>One figure, drawn as SVG. Points that an axis cannot show are left out.</summary>
internal sealed partial class Figure
{
    private const int Width = 820, Height = 500;

    private readonly PlotModel _model = new()
    {
        Background = OxyColors.White,
        DefaultFont = "sans-serif",
        DefaultFontSize = 13,
        Padding = new OxyThickness(14, 14, 24, 14),
    };
    private readonly FigureAxis _x, _y;

    /// <summary>The name is that of the SVG file.</summary>
    public Figure(string name, string caption, FigureAxis x, FigureAxis y)
    {
        (Name, Caption, _x, _y) = (name, caption, x, y);
        _model.Axes.Add(ToAxis(x, AxisPosition.Bottom));
        _model.Axes.Add(ToAxis(y, AxisPosition.Left));
        _model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 16,
            LegendLineSpacing = 4,
            LegendSymbolLength = 24,
            LegendFontSize = 12,
        });
    }

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    public static OxyColor[] Palette { get; } =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"], OxyColor.Parse);

    public static OxyColor Ink => OxyColors.Black;

    public static OxyColor Faint => OxyColor.Parse("#9AA0A6");

    public string Name { get; private set; }

    public string Caption { get; private set; }

    /// <summary>Values that are evenly spaced on a logarithmic axis.</summary>
    public static double[] LogSteps(double from, double to, int count = 80) =>
        [.. Enumerable.Range(0, count).Select(i => from * Math.Pow(to / from, i / (count - 1.0)))];

    /// <summary>Tells this figure from another of its kind on the same page.</summary>
    public Figure Labelled(string label)
    {
        (Name, Caption) = ($"{Name}-{label.Replace(' ', '-')}", $"{Caption} ({label})");
        return this;
    }

    public Figure Line(string? title, OxyColor color, IEnumerable<(double X, double Y)> points, bool isDashed = false)
    {
        var line = new LineSeries
        {
            Title = title,
            Color = color,
            StrokeThickness = 1.8,
            LineStyle = isDashed ? LineStyle.Dash : LineStyle.Solid,
            MinimumSegmentLength = 0,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(points.Where(IsDrawable).Select(point => new DataPoint(point.X, point.Y)));
        return Add(line, line.Points.Count);
    }

    /// <summary>Of points that would cover each other, only the first is drawn, which keeps the file small.</summary>
    public Figure Points(string? title, OxyColor color, IEnumerable<(double X, double Y)> points, double size = 3.5)
    {
        (double X, double Y)[] all = [.. points.Where(IsDrawable)];
        Func<double, int> column = Cells(all.Select(point => point.X), _x, Width / (2 * size)),
            row = Cells(all.Select(point => point.Y), _y, Height / (2 * size));
        var dots = new ScatterSeries
        {
            Title = title,
            MarkerType = MarkerType.Circle,
            MarkerFill = color,
            MarkerSize = size,
            MarkerStrokeThickness = 0,
        };
        dots.Points.AddRange(
            (all.Length < 500 ? all : all.DistinctBy(point => (column(point.X), row(point.Y)))).Select(point => new ScatterPoint(
                point.X, point.Y)));
        return Add(dots, dots.Points.Count);
    }

    /// <summary>A band whose low edge does not exist yet reaches down to the axis.</summary>
    public Figure Band(string? title, OxyColor color, IEnumerable<double> xs, Func<double, (double? Low, double? High)> edges)
    {
        var band = new AreaSeries
        {
            Title = title,
            Color = color,
            Color2 = color,
            Fill = OxyColor.FromAColor(45, color),
            StrokeThickness = 0.8,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        foreach (double x in xs)
        {
            if (edges(x) is (var low, { } high) && (low ?? _y.Min / 2) is var bottom && IsDrawable((x, bottom)))
            {
                band.Points.Add(new DataPoint(x, high));
                band.Points2.Add(new DataPoint(x, bottom));
            }
        }

        return Add(band, band.Points.Count);
    }

    /// <summary>An SVG element that scales with its page, and whose ids clash with no other figure's.</summary>
    public string ToSvg()
    {
        string svg = SvgExporter.ExportToString(_model, Width, Height, isDocument: false, new WideFont());
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {Height}\" ", StringComparison.Ordinal);
        return ClipId().Replace(svg, match => $"{match.Value}{Name}-");
    }

    private static Axis ToAxis(FigureAxis spec, AxisPosition position)
    {
        Axis axis = spec.IsLog ? new ReadableLogAxis() : new LinearAxis();

        // A title may hold a user's column name. OxyPlot reads braces as markup, and XML has no control characters.
        axis.Title = string.Concat(
            spec.Title.Take(70).Select(letter => letter is '{' or '}' or >= '\uD800' || char.IsControl(letter) ? ' ' : letter));
        (axis.Position, axis.Minimum, axis.Maximum) = (position, spec.Min, spec.Max);
        (axis.MinimumPadding, axis.MaximumPadding, axis.AxisTitleDistance) = (0.03, 0.03, 12);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E8EAED"));
        axis.LabelFormatter = value => value == 0 || Math.Abs(value) is >= 1e-3 and < 1e5 ? $"{value:G6}" : $"{value:0.##e0}";
        return axis;
    }

    private static Func<double, int> Cells(IEnumerable<double> values, FigureAxis axis, double count)
    {
        double Warp(double value) => axis.IsLog ? Math.Log(value) : value;
        double min = Warp(values.DefaultIfEmpty(1).Min()), max = Warp(values.DefaultIfEmpty(1).Max());
        return value => (int)(count * (Warp(value) - min) / (max - min));
    }

    [GeneratedRegex("(id=\"|url\\(#)(?=clipPath)")]
    private static partial Regex ClipId();

    private bool IsDrawable((double X, double Y) point) =>
        double.IsFinite(point.X + point.Y) && (!_x.IsLog || point.X > 0) && (!_y.IsLog || point.Y > 0);

    private Figure Add(Series series, int points)
    {
        if (points > 0)
        {
            _model.Series.Add(series);
        }

        return this;
    }
}
