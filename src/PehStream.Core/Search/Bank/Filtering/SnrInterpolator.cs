using System.Numerics;
using MathNet.Numerics;
using PehStream.Core.Search.Bank.Transform;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>
/// Finds the top of the SNR between its samples. They are as far apart as the band allows, which halves the work of the
/// transform, and only the few near a peak need more.
/// </summary>
internal static class SnrInterpolator
{
    private const int Taps = 12;

    /// <summary>The middle of the frequencies that the taps pass, in cycles a sample. Mergers have little above 0.8.</summary>
    private const double MiddleCycles = 0.43;

    private static readonly Complex[] HalfwayTaps = [.. Enumerable.Range(0, Taps).Select(tap => TapAt(((Taps - 1) / 2.0) - tap))];

    /// <param name="snr">The filter's output.</param>
    /// <param name="sample">A sample that is louder than its neighbours.</param>
    /// <returns>The top's place and modulus, and the place and value of the nearest whole or half sample.</returns>
    public static (double Sample, double Modulus, double NearSample, Complex Near) Top(InverseTransform snr, int sample)
    {
        const int Middle = Taps / 2;

        Span<Complex> around = stackalloc Complex[Taps + 1];
        snr.CopySamples(sample - Middle, around);
        (Complex before, Complex after) = (0, 0);
        ReadOnlySpan<Complex> taps = HalfwayTaps;
        for (int tap = 0; tap < taps.Length; tap++)
        {
            before += taps[tap] * around[tap];
            after += taps[tap] * around[tap + 1];
        }

        ReadOnlySpan<Complex> halves = [around[Middle - 1], before, around[Middle], after, around[Middle + 1]];
        int best = before.MagnitudeSquared() > after.MagnitudeSquared() ? 1 : 3;
        best = halves[best].MagnitudeSquared() > halves[2].MagnitudeSquared() ? best : 2;
        (double offset, double modulus) =
            Parabola.Top(Modulus(halves[best - 1]), Modulus(halves[best]), Modulus(halves[best + 1]));
        double nearSample = sample + ((best - 2) / 2.0);
        return (nearSample + (offset / 2), modulus, nearSample, halves[best]);
    }

    private static double Modulus(Complex value) => Math.Sqrt(value.MagnitudeSquared());

    /// <summary>A sinc under Kaiser's window, moved up to the band.</summary>
    private static Complex TapAt(double samplesBefore)
    {
        const double Beta = 4;
        double taper = SpecialFunctions.BesselI0(Beta * Math.Sqrt(1 - Math.Pow(2 * samplesBefore / Taps, 2)));
        return Complex.FromPolarCoordinates(taper / SpecialFunctions.BesselI0(Beta), Math.Tau * MiddleCycles * samplesBefore)
            * Trig.Sinc(samplesBefore);
    }
}
