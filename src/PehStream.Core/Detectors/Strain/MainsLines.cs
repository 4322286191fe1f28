using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Detectors.Strain;

/// <summary>The hum of the power grid: steady tones at its frequency and harmonics.</summary>
internal static class MainsLines
{
    /// <summary>Each harmonic holds as much power as this width of the noise around it. The odd ones are the stronger.</summary>
    private static readonly double[] EquivalentWidthsHz = [30, 2, 8, 1, 3];

    /// <summary>The frequencies are whole numbers, so every second is the same.</summary>
    public static double[] OneSecond(ulong seed, DetectorSettings detector, AsdCurve curve, int rateHz)
    {
        int mainsHz = detector.Ifo == "V1" ? 50 : 60;
        var random = new SplitMix(SplitMix.Key(seed, detector.Ifo, "mains"));
        double[] hum = new double[rateHz];
        foreach ((int index, double widthHz) in EquivalentWidthsHz.Index())
        {
            int hz = (index + 1) * mainsHz;
            double amplitude = FloorAround(hz, curve) * Math.Sqrt(2 * widthHz);
            double phaseRadians = Math.Tau * random.NextUniform();
            for (int i = 0; i < hum.Length; i++)
            {
                hum[i] += amplitude * Math.Cos((Math.Tau * hz * i / rateHz) + phaseRadians);
            }
        }

        return hum;
    }

    /// <summary>A measured curve has its own line here, which is no guide to the noise beneath.</summary>
    private static double FloorAround(int hz, AsdCurve curve)
    {
        const int AsideHz = 2;
        return Math.Sqrt(curve.At(hz - AsideHz) * curve.At(hz + AsideHz));
    }
}
