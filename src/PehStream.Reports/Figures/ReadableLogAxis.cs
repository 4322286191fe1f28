using OxyPlot.Axes;

namespace PehStream.Reports.Figures;

/// <summary>Labels every decade, or 1, 2 and 5 where the range is short. OxyPlot's own choice can leave an axis bare.</summary>
internal sealed class ReadableLogAxis : LogarithmicAxis
{
    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        double decades = Math.Log10(ActualMaximum / ActualMinimum);
        int first = (int)Math.Floor(Math.Log10(ActualMinimum)), every = 1 + (int)(decades / 12);
        List<double> Ticks(params double[] factors) =>
        [
            .. Enumerable.Range(first, (int)decades + 2).Where(power => power % every == 0)
                .SelectMany(power => factors.Select(factor => factor * Math.Pow(10, power)))
                .Where(tick => tick >= ActualMinimum && tick <= ActualMaximum),
        ];

        minorTickValues = Ticks(1, 2, 3, 4, 5, 6, 7, 8, 9);
        majorLabelValues = majorTickValues = decades > 3.5 ? Ticks(1) : decades > 1 ? Ticks(1, 2, 5) : minorTickValues;
    }
}
