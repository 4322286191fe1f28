using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Tables.Readers;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads a detector's noise curve: frequencies in hertz and amplitude spectral densities.</summary>
internal static class NoiseCurve
{
    private const double QuietestAsd = 1e-30;
    private const double LoudestAsd = 1;

    /// <summary>A curve for strain must span this band, which holds most of any merger's SNR.</summary>
    private const double StrainLowHz = 20;
    private const double StrainHighHz = 500;

    /// <summary>
    /// Any wider, and the filter that colours the noise would leak its loudest part into its quietest.
    /// </summary>
    private const double WidestStrainRatio = 1e6;

    private const string DefaultShape = "o4";

    public static bool IsBuiltIn(string name) => BuiltInCurves.Names.Contains(name);

    /// <summary>Interpolates on logarithmic axes, and never extrapolates.</summary>
    public static double AsdAt(string pathOrName, double hz)
    {
        if (!IsBuiltIn(pathOrName))
        {
            return AsdInFile(pathOrName, hz);
        }

        var curve = BuiltInCurves.Of(pathOrName);
        return hz >= curve.LowHz && hz <= curve.HighHz ? curve.At(hz) : throw OutOfReach(pathOrName, hz);
    }

    /// <summary>A detector's whole curve, for strain. One that names none has the default shape, through its own ASD.</summary>
    public static AsdCurve Of(DetectorSettings detector)
    {
        if (detector.NoiseCurve.Length == 0)
        {
            return BuiltInCurves.Of(DefaultShape).Times(detector.Asd / AsdAt(DefaultShape, detector.NoiseCurveHz));
        }

        return IsBuiltIn(detector.NoiseCurve) ? BuiltInCurves.Of(detector.NoiseCurve) : ReadForStrain(detector.NoiseCurve);
    }

    /// <summary>Each point's frequency and ASD in turn, which is all of a file that matters.</summary>
    public static double[] ValuesOf(string path) =>
        [.. PointsOf(ReadTable(path)).SelectMany(point => new[] { point.Hz, point.Asd })];

    private static AsdCurve ReadForStrain(string path)
    {
        InputTable table = ReadTable(path);
        List<(double Hz, double Asd)> points = PointsOf(table);
        if (points.Count == 0 || points[0].Hz > StrainLowHz || points[^1].Hz < StrainHighHz)
        {
            throw new InputException(
                $"The noise curve {path} is too narrow for strain. It must span {StrainLowHz} to {StrainHighHz} Hz.");
        }

        ThrowIfHoled(table, points[0].Hz, points[^1].Hz);
        var curve = new AsdCurve(points);
        List<(double Hz, double Asd)> used = points.FindAll(point => point.Hz > AsdCurve.LevelBelowHz);
        used.Add((AsdCurve.LevelBelowHz, curve.At(AsdCurve.LevelBelowHz)));
        (double Hz, double Asd) quietest = used.MinBy(point => point.Asd);
        (double Hz, double Asd) loudest = used.MaxBy(point => point.Asd);
        CheckIsAsd(path, quietest.Hz, quietest.Asd);
        CheckIsAsd(path, loudest.Hz, loudest.Asd);
        if (loudest.Asd > WidestStrainRatio * quietest.Asd)
        {
            throw new InputException(
                $"The noise curve {path} goes from {quietest.Asd:G3} at {quietest.Hz:G6} Hz to {loudest.Asd:G3} at "
                    + $"{loudest.Hz:G6} Hz. Strain allows a factor of {WidestStrainRatio:0e0}. Leave out the wild points.");
        }

        return curve;
    }

    /// <summary>Curves often end in zeros. One in the middle would be bridged by a line that nobody measured.</summary>
    private static void ThrowIfHoled(InputTable table, double lowHz, double highHz)
    {
        foreach ((int row, double? hz, double? asd) in RowsOf(table))
        {
            if (hz > lowHz && hz < highHz && asd is not > 0)
            {
                throw table.Error(row, column: 1, "is no ASD. Give a value above zero, or leave the line out.");
            }
        }
    }

    private static double AsdInFile(string path, double hz)
    {
        List<(double Hz, double Asd)> points = PointsOf(ReadTable(path));
        if (points.Count == 0 || hz < points[0].Hz || hz > points[^1].Hz)
        {
            throw OutOfReach(path, hz);
        }

        double asd = Interpolate(points, hz);
        CheckIsAsd(path, hz, asd);
        return asd;
    }

    private static InputException OutOfReach(string pathOrName, double hz) => new(
        $"The noise curve {pathOrName} does not reach {hz} Hz. Set detector.noise_curve_hz to a frequency within it, "
            + "and check that its first column is the frequency.");

    private static void CheckIsAsd(string path, double hz, double asd)
    {
        if (asd is not (>= QuietestAsd and <= LoudestAsd))
        {
            throw new InputException(
                $"The noise curve {path} gives {asd:G3} at {hz} Hz, which is no ASD. If it is a PSD, take its square root.");
        }
    }

    private static InputTable ReadTable(string path)
    {
        if (!Path.Exists(path))
        {
            throw new InputException(
                $"Cannot read the noise curve {path}: there is no such file. "
                    + $"The built-in ones are {string.Join(" and ", BuiltInCurves.Names)}.");
        }

        string text = TextFile.Read(path, NumberRows.MaxMegabytes);
        InputTable table = NumberRows.Parse(TextLines.Split(text, path), path, "a frequency in Hz and an ASD");
        return table.Columns.Length == 2
            ? table
            : throw new InputException(
                $"{path} has {table.Columns.Length} columns. A noise curve has two: the frequency in Hz and the ASD.");
    }

    private static IEnumerable<(int Row, double? Hz, double? Asd)> RowsOf(InputTable table) =>
        table.Rows.Zip(NumberColumn.Read(table, 0), NumberColumn.Read(table, 1));

    /// <summary>The points that logarithmic axes can hold, in order of frequency.</summary>
    private static List<(double Hz, double Asd)> PointsOf(InputTable table)
    {
        List<(double Hz, double Asd)> points = [];
        foreach ((_, double? hz, double? asd) in RowsOf(table))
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
