using System.Globalization;
using System.IO.Compression;
using System.Text;
using PehStream.Core.Configuration;
using PehStream.Formats.Strain;
using PehStream.Formats.Strain.Plain;

namespace PehStream.Tests.PlainStrain;

/// <summary>Writes strain as text and as NumPy arrays, and reads it back.</summary>
internal static class PlainFiles
{
    public const double StartGps = 1_126_259_446;
    public const int RateHz = 1024;

    /// <summary>Values that tell their own place.</summary>
    public static double[] StrainRamp(int samples) => [.. Enumerable.Range(0, samples).Select(i => (i - 7.5) * 1e-21)];

    /// <summary>In the format, {0} is the time, {1} the strain, {2} its negative and {3} the number of the row.</summary>
    public static List<string> Rows(string format, int samples = 2048, double start = StartGps, int rateHz = RateHz) =>
    [
        .. StrainRamp(samples).Select((value, i) =>
            string.Format(CultureInfo.InvariantCulture, format, start + ((double)i / rateHz), value, -value, i)),
    ];

    public static string Text(IEnumerable<string> rows) => string.Concat(rows.Select(row => row + "\n"));

    public static List<StrainStretch> Read(string path, double? rateHz = null, double? startGps = null) =>
        StrainStretch.AllIn(path, "", MaskUse.All, new GivenClock(rateHz, startGps));

    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The values are in the order of the file.</summary>
    public static byte[] NumPy(double[] values, string shape, string type = "<f8", bool isFortran = false, byte version = 1)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': {shape}, }}   \n";
        byte[] length = BitConverter.GetBytes(header.Length)[..(version == 1 ? 2 : 4)];
        IEnumerable<byte> BytesOf(double value)
        {
            byte[] bytes = type[^1] == '4' ? BitConverter.GetBytes((float)value) : BitConverter.GetBytes(value);
            return type[0] == '>' ? bytes.Reverse() : bytes;
        }

        return [0x93, .. "NUMPY"u8, version, 0, .. length, .. Encoding.ASCII.GetBytes(header), .. values.SelectMany(BytesOf)];
    }
}
