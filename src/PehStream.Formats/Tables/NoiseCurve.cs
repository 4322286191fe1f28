using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads a detector's noise curve: frequencies in hertz and amplitude spectral densities.</summary>
internal static class NoiseCurve
{
    private const double QuietestAsd = 1e-30;

    /// <summary>Interpolates on logarithmic axes, and never extrapolates.</summary>
    public static double AsdAt(string path, double hz)
    {
        TextTable table = NumberRows.Parse(TextFile.Read(path, NumberRows.MaxMegabytes), path, "a frequency in Hz and an ASD");
        if (table.Columns.Length != 2)
        {
            throw new InputException(
                $"{path} has {table.Columns.Length} columns. A noise curve has two: the frequency in Hz and the ASD.");
        }

        (double Hz, double Asd)[] points =
        [
            .. NumberColumn.Read(table, 0).Zip(NumberColumn.Read(table, 1), (f, asd) => (Hz: f ?? 0, Asd: asd ?? 0))
                .Where(point => point is { Hz: > 0, Asd: > 0 }).Order(),
        ];
        if (points.Length == 0 || hz < points[0].Hz || hz > points[^1].Hz)
        {
            throw new InputException(
                $"The noise curve {path} does not reach {hz} Hz. Set detector.noise_curve_hz to a frequency within it.");
        }

        int above = Array.FindIndex(points, point => point.Hz >= hz);
        (double Hz, double Asd) low = points[Math.Max(0, above - 1)], high = points[above];
        double asd =
            high.Hz == hz ? high.Asd : low.Asd * Math.Pow(high.Asd / low.Asd, Math.Log(hz / low.Hz) / Math.Log(high.Hz / low.Hz));
        return asd is >= QuietestAsd and <= 1
            ? asd
            : throw new InputException(
                $"The noise curve {path} gives {asd:G3} at {hz} Hz, which is no ASD. If it is a PSD, take its square root.");
    }
}
