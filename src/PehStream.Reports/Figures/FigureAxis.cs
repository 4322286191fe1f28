using OxyPlot;
using OxyPlot.Axes;

namespace PehStream.Reports.Figures;

/// <summary>An axis. Its title names the unit; a limit that is left out follows the data.</summary>
internal sealed record FigureAxis(string Title, bool IsLog = false, double Min = double.NaN, double Max = double.NaN)
{
    private const int MostTitleLetters = 70;
    private const char FirstSurrogate = '\uD800';

    /// <summary>The room beyond the data at each end, as a share of their range.</summary>
    private const double Padding = 0.03;

    private string[]? RowNames { get; init; }

    /// <summary>An axis of named rows, at 0, 1, 2 and so on from the top.</summary>
    public static FigureAxis OfRows(string[] names) => new("", Min: -0.5, Max: names.Length - 0.5) { RowNames = names };

    /// <summary>A text that fits along an axis, and holds no markup.</summary>
    public static string Drawable(string text) =>
        string.Concat(text.Take(MostTitleLetters).Select(letter => IsSafe(letter) ? letter : ' '));

    public bool CanShow(double value) => !IsLog || value > 0;

    /// <summary>Divides the range of some values into cells of equal length on the page. Gives the cell of a value.</summary>
    public Func<double, int> Cells(IEnumerable<double> values, double count)
    {
        double min = Scaled(values.Min());
        double max = Scaled(values.Max());
        return value => (int)(count * (Scaled(value) - min) / (max - min));
    }

    public Axis ToPlotAxis(AxisPosition position)
    {
        Axis axis = IsLog ? new ReadableLogAxis() : new LinearAxis();
        axis.Title = Drawable(Title);
        axis.Position = position;
        axis.Minimum = Min;
        axis.Maximum = Max;
        axis.MinimumPadding = Padding;
        axis.MaximumPadding = Padding;
        axis.AxisTitleDistance = 12;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#E8EAED");
        axis.LabelFormatter = TickLabel;
        if (RowNames is not null)
        {
            LabelRows(axis, RowNames);
        }

        return axis;
    }

    /// <summary>
    /// A title may hold a user's column name. OxyPlot reads braces as markup, and XML has no control characters.
    /// </summary>
    private static bool IsSafe(char letter) => letter is not ('{' or '}') && letter < FirstSurrogate && !char.IsControl(letter);

    private static void LabelRows(Axis axis, string[] names)
    {
        axis.StartPosition = 1;
        axis.EndPosition = 0;
        axis.MajorStep = 1;
        axis.MinorStep = 1;
        axis.MajorGridlineStyle = LineStyle.None;
        axis.LabelFormatter = row => names.ElementAtOrDefault((int)Math.Round(row));
    }

    private static string TickLabel(double value)
    {
        bool isShortWithoutExponent = value == 0 || Math.Abs(value) is >= 1e-3 and < 1e5;
        return isShortWithoutExponent ? $"{value:G6}" : $"{value:0.##e0}";
    }

    private double Scaled(double value) => IsLog ? Math.Log(value) : value;
}
