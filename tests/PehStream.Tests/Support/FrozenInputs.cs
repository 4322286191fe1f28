using System.Runtime.InteropServices;
using PureHDF;

namespace PehStream.Tests.Support;

/// <summary>
/// The inputs of the stored fixtures. They use no code of the product, and their values must never change.
/// </summary>
internal static class FrozenInputs
{
    public const double NoiseSigma = 1e-21;

    /// <summary>Where <see cref="Strain"/> has the loudest sample of a chirp, and that chirp's optimal SNR.</summary>
    public static readonly (int Second, double Snr)[] Chirps = [(30, 12), (75, 40), (150, 20), (260, 25)];

    private const int RateHz = StrainFiles.RateHz;

    /// <summary>300 s of white noise with the <see cref="Chirps"/> in it.</summary>
    public static double[] Strain()
    {
        double[] strain = Noise(300 * RateHz);
        double[] chirp = Chirp();
        double norm = Math.Sqrt(chirp.Sum(sample => sample * sample));
        foreach ((int second, double snr) in Chirps)
        {
            int first = (second * RateHz) - (chirp.Length / 2);
            for (int i = 0; i < chirp.Length; i++)
            {
                strain[first + i] += snr * chirp[i] / norm;
            }
        }

        return Array.ConvertAll(strain, sample => NoiseSigma * sample);
    }

    /// <summary>Two seconds of a sweep that is loudest at its middle sample, where it has a frequency.</summary>
    public static double[] Chirp(double peakHz = 150)
    {
        const double HzPerSecond = 120, RiseSeconds = 0.25, FallSeconds = 0.02;
        double[] chirp = new double[2 * RateHz];
        for (int i = 0; i < chirp.Length; i++)
        {
            double seconds = ((double)i / RateHz) - 1;
            double widths = seconds / (seconds < 0 ? RiseSeconds : FallSeconds);
            double cycles = (peakHz * seconds) + (HzPerSecond * seconds * seconds / 2);
            chirp[i] = Math.Exp(-widths * widths / 2) * Math.Cos(Math.Tau * cycles);
        }

        return chirp;
    }

    /// <summary>Writes a template in GWOSC's layout.</summary>
    public static string WriteTemplate(string path, double[] waveform)
    {
        new H5File { ["template"] = waveform, ["meta"] = new H5Group { Attributes = new() { ["fs"] = RateHz } } }.Write(path);
        return path;
    }

    /// <summary>Writes 600 s of float32 samples, with a gap of 20 s and a square pulse every 50 s.</summary>
    public static string WriteSamples(string path)
    {
        float[] samples = Array.ConvertAll(Noise(600 * 1024), sample => (float)sample);
        for (int pulse = 1; pulse < 12; pulse++)
        {
            Array.Fill(samples, 4 + (7 * pulse % 5), (pulse * 50 * 1024) - pulse, 8);
        }

        Array.Fill(samples, float.NaN, 110 * 1024, 20 * 1024);
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(samples.AsSpan()));
        return path;
    }

    /// <summary>Sums of twelve uniform numbers, which are nearly Gaussian and have the same bits on every machine.</summary>
    private static double[] Noise(int count)
    {
        const ulong Multiplier = 6364136223846793005, Increment = 1442695040888963407;
        ulong state = 1;
        double[] noise = new double[count];
        for (int i = 0; i < count; i++)
        {
            noise[i] = -6;
            for (int term = 0; term < 12; term++)
            {
                state = unchecked((state * Multiplier) + Increment);
                noise[i] += (state >> 40) / (double)(1 << 24);
            }
        }

        return noise;
    }
}
