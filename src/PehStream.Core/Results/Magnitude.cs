namespace PehStream.Core.Results;

/// <summary>Turns an astronomical magnitude, where smaller is brighter, into a flux.</summary>
internal static class Magnitude
{
    public const string FluxUnit = "nanomaggies";

    /// <summary>The magnitude of one such unit.</summary>
    public const double ZeroPoint = 22.5;

    public static double ToFlux(double magnitude) => Math.Pow(10, -0.4 * (magnitude - ZeroPoint));
}
