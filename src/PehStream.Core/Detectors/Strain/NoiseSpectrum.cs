using PehStream.Core.Configuration;

namespace PehStream.Core.Detectors.Strain;

/// <summary>The spectrum of the noise that is made for a curve, down to 0 Hz.</summary>
internal static class NoiseSpectrum
{
    /// <summary>The one-sided power spectral density.</summary>
    public static double PsdAt(AsdCurve curve, double hz)
    {
        double asd = curve.At(Math.Max(hz, AsdCurve.LevelBelowHz));
        return asd * asd;
    }

    /// <summary>At each frequency of a real transform of so many seconds, from zero to the Nyquist frequency.</summary>
    public static double[] PsdByBin(AsdCurve curve, int rateHz, int seconds)
    {
        double[] psd = new double[(seconds * rateHz / 2) + 1];
        for (int bin = 0; bin < psd.Length; bin++)
        {
            psd[bin] = PsdAt(curve, (double)bin / seconds);
        }

        return psd;
    }
}
