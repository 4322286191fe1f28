using MathNet.Numerics;

namespace PehStream.Core.Configuration;

/// <summary>
/// Smooth fits to two of LIGO's noise curves, without their lines. Each is a few independent noises that follow power laws:
/// from the ground and the controls at the bottom, through thermal noise, to shot noise at the top.
/// </summary>
internal static class BuiltInCurves
{
    private const double HighestHz = 32_768;

    /// <summary>Straight lines between this many points stay within 0.01% of the fits.</summary>
    private const int Points = 2048;

    public static IReadOnlyList<string> Names { get; } = ["design", "o4"];

    public static AsdCurve Of(string name)
    {
        Func<double, double> fit = name switch
        {
            "design" => Design,
            "o4" => O4,
            _ => throw new ArgumentException($"There is no built-in curve '{name}'.", nameof(name)),
        };
        double[] frequenciesHz = Generate.LogSpaced(Points, Math.Log10(AsdCurve.LevelBelowHz), Math.Log10(HighestHz));
        return new AsdCurve(Array.ConvertAll(frequenciesHz, hz => (hz, fit(hz))));
    }

    /// <summary>Advanced LIGO's design, with zero detuning and high power.</summary>
    private static double Design(double hz) => InQuadrature(
        PowerLaw(hz, 6.897e-29, -6.176),
        PowerLaw(hz, 5.865e-25, -2.143),
        PowerLaw(hz, 3.427e-24, -0.199),
        PowerLaw(hz, 1.904e-24, 0.123),
        PowerLaw(hz, 4.246e-25, 1.002));

    /// <summary>LIGO's high sensitivity for its fourth observing run. The wall at the bottom steepens above 16 Hz.</summary>
    private static double O4(double hz) => InQuadrature(
        7.42e-21 * Math.Pow(hz / 10, -5.262) / (1 + Math.Pow(hz / 15.66, 5.387)),
        PowerLaw(hz, 4.374e-25, -2.357),
        PowerLaw(hz, 3.813e-24, -0.395),
        PowerLaw(hz, 8.768e-25, 0.581),
        PowerLaw(hz, 1.533e-25, 1.241));

    private static double PowerLaw(double hz, double asdAt100Hz, double power) => asdAt100Hz * Math.Pow(hz / 100, power);

    private static double InQuadrature(params ReadOnlySpan<double> asds)
    {
        double psd = 0;
        foreach (double asd in asds)
        {
            psd += asd * asd;
        }

        return Math.Sqrt(psd);
    }
}
