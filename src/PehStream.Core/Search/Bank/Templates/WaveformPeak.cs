using System.Numerics;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Search.Bank.Templates;

/// <summary>Finds when a binary's strain is largest. The model puts that only near its time zero.</summary>
internal static class WaveformPeak
{
    // Frequencies and times are in units of the total mass, so one grid serves every binary.
    private const double StepMf = 0.0005;
    private const double FirstMf = 0.015;
    private const double FadeInMf = 0.015;
    private const int Frequencies = 370;
    private const double FirstTime = -100;
    private const double TimeStep = 4;
    private const int Times = 40;

    public static double SecondsOf(PhenomD waveform, double massSeconds)
    {
        Span<Complex> spectrum = stackalloc Complex[Frequencies];
        for (int i = 0; i < Frequencies; i++)
        {
            double hz = (FirstMf + (i * StepMf)) / massSeconds;
            double fade = Math.Pow(Math.Sin(Math.PI / 2 * Math.Min(1, i * StepMf / FadeInMf)), 2);
            spectrum[i] = Complex.FromPolarCoordinates(fade * waveform.AmplitudeAt(hz), -waveform.PhaseRadiansAt(hz));
        }

        Span<double> moduli = stackalloc double[Times];
        int loudest = 1;
        for (int i = 0; i < Times; i++)
        {
            moduli[i] = ModulusAt(FirstTime + (i * TimeStep), spectrum);
            loudest = i > 0 && i < Times - 1 && moduli[i] > moduli[loudest] ? i : loudest;
        }

        double offset = Parabola.Top(moduli[loudest - 1], moduli[loudest], moduli[loudest + 1]).Offset;
        return (FirstTime + ((loudest + offset) * TimeStep)) * massSeconds;
    }

    private static double ModulusAt(double time, ReadOnlySpan<Complex> spectrum)
    {
        var turn = Complex.FromPolarCoordinates(1, Math.Tau * StepMf * time);
        Complex sum = 0;
        for (int i = spectrum.Length - 1; i >= 0; i--)
        {
            sum = (sum * turn) + spectrum[i];
        }

        return sum.Magnitude;
    }
}
