using PehStream.Formats.Strain;

namespace PehStream.Tests.Frames;

/// <summary>Shorthand for reading strain files back.</summary>
internal static class Stretches
{
    public static StrainStretch Only(string path, string channel = "") => Assert.Single(StrainStretch.AllIn(path, channel));

    /// <summary>In reads of an odd length, so that they straddle frames, blocks and masks' samples.</summary>
    public static double[] ReadAll(this StrainStretch stretch)
    {
        const int ReadSamples = 9001;
        using IStrainFile file = stretch.Open();
        List<double> strain = [];
        while (strain.Count < file.Header.Samples)
        {
            double[] part = new double[Math.Min(ReadSamples, file.Header.Samples - strain.Count)];
            file.Read(strain.Count, part);
            strain.AddRange(part);
        }

        return [.. strain];
    }

    /// <summary>Values that tell their own place.</summary>
    public static double[] Ramp(int samples, int first = 0) => [.. Enumerable.Range(first, samples).Select(i => (double)i)];
}
