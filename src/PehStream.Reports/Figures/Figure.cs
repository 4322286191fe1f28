using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PehStream.Reports.Figures;

/// <summary>One figure, drawn as SVG. Points that an axis cannot show are left out.</summary>
internal sealed partial class Figure
{
    /// <summary>With fewer points than this, all are drawn, whether or not they cover each other.</summary>
    private const int FewestPointsToThin = 500;

    private readonly PlotModel _model = new()
    {
        Background = OxyColors.White,
        DefaultFont = "sans-serif",
        DefaultFontSize = 13,
        Padding = new OxyThickness(14, 14, 24, 14),
    };
    private readonly FigureAxis _x;
    private readonly FigureAxis _y;

    /// <summary>The name is that of the SVG file.</summary>
    public Figure(string name, string caption, FigureAxis x, FigureAxis y)
    {
        Name = name;
        Caption = caption;
        _x = x;
        _y = y;
        _model.Axes.Add(x.ToPlotAxis(AxisPosition.Bottom));
        _model.Axes.Add(y.ToPlotAxis(AxisPosition.Left));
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

    /// <summary>In pixels.</summary>
    public int Width { get; init; } = 820;

    /// <summary>In pixels.</summary>
    public int Height { get; init; } = 500;

    /// <summary>Values that are evenly spaced on a logarithmic axis.</summary>
    public static double[] LogSteps(double from, double to, int count = 80) =>
        [.. Enumerable.Range(0, count).Select(i => from * Math.Pow(to / from, i / (count - 1.0)))];

    /// <summary>Tells this figure from another of its kind on the same page.</summary>
    public Figure Labelled(string label)
    {
        Name = $"{Name}-{label.Replace(' ', '-')}";
        Caption = $"{Caption} ({label})";
        return this;
    }

    /// <summary>Adds a note to the caption, and to the drawing too, whose file has no caption.</summary>
    public Figure Noted(string note)
    {
        Caption = $"{Caption} {note}.";
        _model.Subtitle = FigureAxis.Drawable(note);
        _model.SubtitleFontSize = 13;
        return this;
    }

    /// <summary>Fixes the room for the axes, in pixels. A side that is NaN takes what it needs.</summary>
    public Figure WithMargins(OxyThickness margins)
    {
        _model.PlotMargins = margins;
        return this;
    }

    /// <summary>Fills the axes with an image, and puts the scale of its colours beside it.</summary>
    public Figure Image(byte[] png, FigureAxis scale, IEnumerable<OxyColor> colors)
    {
        var half = new PlotLength(0.5, PlotLengthUnit.RelativeToPlotArea);
        var whole = new PlotLength(1, PlotLengthUnit.RelativeToPlotArea);
        _model.Annotations.Add(
            new ImageAnnotation { ImageSource = new OxyImage(png), X = half, Y = half, Width = whole, Height = whole });
        _model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = scale.Title,
            Minimum = scale.Min,
            Maximum = scale.Max,
            Palette = new OxyPalette(colors),
            IntervalLength = 35,
        });
        return this;
    }

    public Figure Line(
        string? title, OxyColor color, IEnumerable<(double X, double Y)> points, bool isDashed = false, double thickness = 1.8)
    {
        var line = new LineSeries
        {
            Title = title,
            Color = color,
            StrokeThickness = thickness,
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
        (double X, double Y)[] drawable = [.. points.Where(IsDrawable)];
        (double X, double Y)[] shown = drawable.Length < FewestPointsToThin ? drawable : Thinned(drawable, diameter: 2 * size);
        var dots = new ScatterSeries
        {
            Title = title,
            MarkerType = MarkerType.Circle,
            MarkerFill = color,
            MarkerSize = size,
            MarkerStrokeThickness = 0,
        };
        dots.Points.AddRange(shown.Select(point => new ScatterPoint(point.X, point.Y)));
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
            (double? low, double? high) = edges(x);
            double bottom = low ?? (_y.Min / 2);
            if (high is { } top && IsDrawable((x, bottom)))
            {
                band.Points.Add(new DataPoint(x, top));
                band.Points2.Add(new DataPoint(x, bottom));
            }
        }

        return Add(band, band.Points.Count);
    }

    /// <summary>Fills the space between an outline and a level.</summary>
    public Figure Area(OxyColor color, IEnumerable<(double X, double Y)> outline, double floor)
    {
        var area = new AreaSeries { Fill = color, StrokeThickness = 0, MinimumSegmentLength = 0, ConstantY2 = floor };
        area.Points.AddRange(outline.Select(point => new DataPoint(point.X, point.Y)));
        return Add(area, area.Points.Count);
    }

    /// <summary>An SVG element that scales with its page, and whose ids clash with no other figure's.</summary>
    public string ToSvg() => Export(Width, Height, idPrefix: Name);

    /// <summary>The same for a phone, on which a wide figure's text would be too small. Null if it is not wide.</summary>
    public string? ToNarrowSvg()
    {
        const int NarrowWidth = 400;
        if (Width < 1.5 * NarrowWidth)
        {
            return null;
        }

        // A note is too long for one line there, and the caption has it too.
        string? note = _model.Subtitle;
        _model.Subtitle = null;
        string svg = Export(NarrowWidth, Height, idPrefix: $"{Name}-narrow");
        _model.Subtitle = note;
        return svg;
    }

    [GeneratedRegex("(id=\"|url\\(#)(?=clipPath)")]
    private static partial Regex ClipId();

    private string Export(int width, int height, string idPrefix)
    {
        string exported = SvgExporter.ExportToString(_model, width, height, isDocument: false, new WideFont());
        string element = exported[exported.IndexOf("<svg", StringComparison.Ordinal)..];

        // A scatter has thousands of markers, and this hint, which browsers follow unasked, is a third of each.
        element = element.Replace(" shape-rendering=\"geometricPrecision\"", "", StringComparison.Ordinal);
        string scalable = element.Replace("<svg ", $"<svg viewBox=\"0 0 {width} {height}\" ", StringComparison.Ordinal);
        return ClipId().Replace(scalable, match => $"{match.Value}{idPrefix}-");
    }

    private bool IsDrawable((double X, double Y) point) =>
        double.IsFinite(point.X + point.Y) && _x.CanShow(point.X) && _y.CanShow(point.Y);

    /// <summary>The first point in each cell of a grid as fine as the markers.</summary>
    private (double X, double Y)[] Thinned((double X, double Y)[] points, double diameter)
    {
        Func<double, int> columnOf = _x.Cells(points.Select(point => point.X), Width / diameter);
        Func<double, int> rowOf = _y.Cells(points.Select(point => point.Y), Height / diameter);
        return [.. points.DistinctBy(point => (columnOf(point.X), rowOf(point.Y)))];
    }

    private Figure Add(Series series, int points)
    {
        if (points > 0)
        {
            _model.Series.Add(series);
        }

        return this;
    }
}
