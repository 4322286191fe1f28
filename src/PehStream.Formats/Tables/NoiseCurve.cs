using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads a detector's noise curve: frequencies in hertz and amplitude spectral densities.</summary>
internal static class NoiseCurve
{
    private const double QuietestAsd = 1e-30;
    private const double LoudestAsd = 1;

    /// <summary>Interpolates on logarithmic axes, and never extrapolates.</summary>
    public static double AsdAt(string path, double hz)
    {
        List<(double Hz, double Asd)> points = ReadPoints(path);
        if (points.Count == 0 || hz < points[0].Hz || hz > points[^1].Hz)
        {
            throw new InputException(
                $"The noise curve {path} does not reach {hz} Hz. Set detector.noise_curve_hz to a frequency within it.");
        }

        double asd = Interpolate(points, hz);
        if (asd is not (>= QuietestAsd and <= LoudestAsd))
        {
            throw new InputException(
                $"The noise curve {path} gives {asd:G3} at {hz} Hz, which is no ASD. If it is a PSD, take its square root.");
        }

        return asd;
    }

    /// <summary>The points that logarithmic axes can hold, in order of frequency.</summary>
    private static List<(double Hz, double Asd)> ReadPoints(string path)
    {
        string text = TextFile.Read(path, NumberRows.MaxMegabytes);
        TextTable table = NumberRows.Parse(text, path, "a frequency in Hz and an ASD");
        if (table.Columns.Length != 2)
        {
            throw new InputException(
                $"{path} has {table.Columns.Length} columns. A noise curve has two: the frequency in Hz and the ASD.");
        }

        double?[] frequenciesHz = NumberColumn.Read(table, 0);
        double?[] asds = NumberColumn.Read(table, 1);
        List<(double Hz, double Asd)> points = [];
        foreach ((double? hz, double? asd) in frequenciesHz.Zip(asds))
        {
            if (hz > 0 && asd > 0)
            {
                points.Add((hz.Value, asd.Value));
            }
        }

        points.Sort();
        return points;
    }

    private static double Interpolate(List<(double Hz, double Asd)> points, double hz)
    {
        int above = points.FindIndex(point => point.Hz >= hz);
        (double Hz, double Asd) high = points[above];
        if (high.Hz == hz)
        {
            return high.Asd;
        }

        (double Hz, double Asd) low = points[above - 1];
        double fraction = Math.Log(hz / low.Hz) / Math.Log(high.Hz / low.Hz);
        return low.Asd * Math.Pow(high.Asd / low.Asd, fraction);
    }
}
