using OxyPlot.Axes;

namespace PehStream.Reports.Figures;

/// <summary>Labels every decade, or 1, 2 and 5 where the range is short. OxyPlot's own choice can leave an axis bare.</summary>
internal sealed class ReadableLogAxis : LogarithmicAxis
{
    /// <summary>A longer axis labels only some of its decades.</summary>
    private const double MostLabelledDecades = 12;

    private const double MostDecadesWithOneTwoFive = 3.5;

    /// <summary>Room for a label such as 10000 between its neighbours.</summary>
    private const double LabelPixels = 50;

    private double Decades => Math.Log10(ActualMaximum / ActualMinimum);

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        minorTickValues = Ticks(1, 2, 3, 4, 5, 6, 7, 8, 9);
        majorTickValues = Decades switch
        {
            > MostDecadesWithOneTwoFive => Ticks(1),
            > 1 => Ticks(1, 2, 5),
            _ => minorTickValues,
        };
        majorLabelValues = IsHorizontal() ? Uncrowded(majorTickValues) : majorTickValues;
    }

    /// <summary>The ticks that have room for a label. Whole decades come first.</summary>
    private List<double> Uncrowded(IList<double> ticks)
    {
        List<double> labelled = [];
        foreach (double tick in ticks.OrderByDescending(tick => double.IsInteger(Math.Round(Math.Log10(tick), 6))))
        {
            if (labelled.TrueForAll(other => Math.Abs(Transform(other) - Transform(tick)) >= LabelPixels))
            {
                labelled.Add(tick);
            }
        }

        return [.. labelled.Order()];
    }

    /// <summary>The multiples of powers of ten that lie on the axis.</summary>
    private List<double> Ticks(params double[] factors)
    {
        int firstPower = (int)Math.Floor(Math.Log10(ActualMinimum));
        int stride = 1 + (int)(Decades / MostLabelledDecades);
        IEnumerable<int> powers = Enumerable.Range(firstPower, (int)Decades + 2).Where(power => power % stride == 0);
        IEnumerable<double> ticks = powers.SelectMany(power => factors.Select(factor => factor * Math.Pow(10, power)));
        return [.. ticks.Where(tick => tick >= ActualMinimum && tick <= ActualMaximum)];
    }
}
