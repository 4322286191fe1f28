using PehStream.Core.Configuration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// The optimal SNR of chirps in one noise. A chirp's amplitude is smooth and is taken once for each of a few hundred bands. The
/// noise may have lines, so it is summed finely within each band, once for all chirps.
/// </summary>
internal sealed class SnrIntegral
{
    private const int BandsPerOctave = 32;
    private const double NoiseStepHz = 0.25;

    /// <summary>A band's weight is 4 times the integral over it of the inverse of the noise's power.</summary>
    private readonly (double Hz, double Weight)[] _bands;

    public SnrIntegral(AsdCurve curve, double lowHz, double highHz)
    {
        _bands = new (double, double)[(int)Math.Ceiling(BandsPerOctave * Math.Log2(highHz / lowHz))];
        double ratio = Math.Pow(highHz / lowHz, 1.0 / _bands.Length);
        double startHz = lowHz;
        for (int i = 0; i < _bands.Length; i++)
        {
            _bands[i] = Band(curve, startHz, startHz * ratio);
            startHz *= ratio;
        }
    }

    /// <summary>Face on and overhead, at 1 Mpc.</summary>
    public double Of(Chirp chirp)
    {
        double squaredSnr = 0;
        foreach ((double hz, double weight) in _bands)
        {
            double amplitude = chirp.AmplitudeAt(hz);
            squaredSnr += weight * amplitude * amplitude;
        }

        return Math.Sqrt(squaredSnr);
    }

    /// <summary>The band stands at the centre of its weight, which on a steep wall is well off its middle.</summary>
    private static (double Hz, double Weight) Band(AsdCurve curve, double startHz, double endHz)
    {
        int steps = (int)Math.Ceiling((endHz - startHz) / NoiseStepHz);
        double stepHz = (endHz - startHz) / steps;
        double weight = 0;
        double weightedHz = 0;
        for (int step = 0; step < steps; step++)
        {
            double hz = startHz + ((step + 0.5) * stepHz);
            double part = 4 * stepHz / NoiseSpectrum.PsdAt(curve, hz);
            weight += part;
            weightedHz += part * hz;
        }

        return (weightedHz / weight, weight);
    }
}
