using PehStream.Core.Randomness;
using PureHDF;

namespace PehStream.Tests.Support;

/// <summary>Makes small strain files in GWOSC's layout.</summary>
internal static class StrainFiles
{
    public const int RateHz = 4096;
    public const long StartGps = 1_200_000_000;

    /// <summary>White noise, with a short burst at 100 Hz at each of some seconds.</summary>
    public static double[] Noise(int seconds, params int[] burstSeconds)
    {
        var random = new SplitMix(1);
        double Burst(double from) =>
            Math.Abs(from) > 0.1 ? 0 : 3.5 * Math.Exp(-from * from / 2e-4) * Math.Cos(Math.Tau * 100 * from);
        return
        [
            .. Enumerable.Range(0, seconds * RateHz)
                .Select(i => 1e-21 * (random.NextGaussian() + burstSeconds.Sum(at => Burst(((double)i / RateHz) - at)))),
        ];
    }

    public static string Write(string path, double[] strain, int firstSecond = 0, uint[]? quality = null, uint[]? injections = null)
    {
        var series = new H5Dataset(strain)
        {
            Attributes = new() { ["Xstart"] = StartGps + firstSecond, ["Xspacing"] = 1.0 / RateHz },
        };
        var file = new H5File { ["strain"] = new H5Group { ["Strain"] = series } };
        var masks = new H5Group();
        if (quality is not null)
        {
            masks["simple"] = new H5Group { ["DQmask"] = quality };
        }

        if (injections is not null)
        {
            masks["injections"] = new H5Group { ["Injmask"] = injections };
        }

        if (masks.Count > 0)
        {
            file["quality"] = masks;
        }

        file.Write(path);
        return path;
    }
}
