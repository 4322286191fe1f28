using System.Diagnostics;
using System.IO.Compression;
using System.Runtime.InteropServices;
using PehStream.Core.Randomness;
using PehStream.Formats.Frames;
using PehStream.Formats.Frames.Gwf;
using PehStream.Formats.Strain;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace PehStream.Benchmarks;

/// <summary>The same strain read from gzipped GWF and from gzipped HDF5, and what one frame costs to write and to list.</summary>
internal static class FrameReadingBenchmark
{
    private const int RateHz = 4096;

    // PureHDF loads the whole index of the chunks that it wrote for each read. A short file and long reads keep that cost out.
    private const int Seconds = 128;
    private const int ReadSeconds = 32;

    private const uint StartGps = 1_200_000_000;
    private const string Channel = "H1:GWOSC-4KHZ_R1_STRAIN";

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        var random = new SplitMix(1);
        double[] strain = [.. Enumerable.Range(0, Seconds * RateHz).Select(_ => 1e-21 * random.NextGaussian())];
        WriteGzippedGwf(folder["a.gwf"], strain);
        WriteGzippedHdf5(folder["a.hdf5"], strain);
        SideBySide reading = await new SideBySide("ns a sample")
            .Add("gzipped GWF", () => NanosecondsAsync(strain.Length, () => Read(folder["a.gwf"], strain)))
            .Add("gzipped HDF5", () => NanosecondsAsync(strain.Length, () => Read(folder["a.hdf5"], strain)))
            .RunAsync(rounds: 41);
        reading.Ratio("gzipped GWF", "gzipped HDF5");

        var writing = new SideBySide("ns a sample");
        using var memory = new MemoryStream();
        foreach ((int rateHz, int seconds) in new[] { (2048, 64), (16384, 1) })
        {
            uint[] state = [.. Enumerable.Repeat(StateVector.Observing, seconds * StateVector.RateHz)];
            var frame = new StrainFrame("H1", StartGps, 0, rateHz, strain.AsMemory(0, rateHz * seconds), state);
            Task<double> WriteAsync(Action<Stream, StrainFrame> write) => NanosecondsAsync(frame.Strain.Length, () =>
            {
                memory.SetLength(0);
                write(memory, frame);
            });

            writing.Add($"writing {seconds} s at {rateHz} Hz to memory, GWF", () => WriteAsync(GwfWriter.Write));
            writing.Add($"writing {seconds} s at {rateHz} Hz to memory, HDF5", () => WriteAsync(Hdf5FrameWriter.Write));
            using FileStream file = File.Create(folder["short.gwf"]);
            GwfWriter.Write(file, frame);
        }

        await writing.RunAsync(rounds: 101);
        await new SideBySide("microseconds")
            .Add("listing a GWF file of 1 s", () => NanosecondsAsync(1000, () => StrainStretch.AllIn(folder["short.gwf"], "")))
            .RunAsync(rounds: 1001);
    }

    private static Task<double> NanosecondsAsync(int divisor, Action work)
    {
        long started = Stopwatch.GetTimestamp();
        work();
        return Task.FromResult(Stopwatch.GetElapsedTime(started).TotalNanoseconds / divisor);
    }

    private static void Read(string path, double[] expected)
    {
        using IStrainFile file = StrainStretch.AllIn(path, "")[0].Open();
        double[] part = new double[ReadSeconds * RateHz];
        for (long offset = 0; offset < file.Header.Samples; offset += part.Length)
        {
            file.Read(offset, part);
        }

        if (!expected.AsSpan().EndsWith(part))
        {
            throw new InvalidOperationException($"{path} did not give back what was written.");
        }
    }

    /// <summary>With chunks as long as GWOSC's.</summary>
    private static void WriteGzippedHdf5(string path, double[] strain)
    {
        var series = new H5Dataset(strain, chunks: [2048], datasetCreation: new H5DatasetCreation(Filters: [DeflateFilter.Id]))
        {
            Attributes = new() { ["x0"] = StartGps, ["dx"] = 1.0 / RateHz },
        };
        new H5File { [Channel] = series }.Write(path);
    }

    /// <summary>One frame with one vector, as GWOSC's are.</summary>
    private static void WriteGzippedGwf(string path, double[] strain)
    {
        const int GzipLittleEndian = 257;
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            zlib.Write(MemoryMarshal.AsBytes(strain.AsSpan()));
        }

        using FileStream stream = File.Create(path);
        var file = new GwfOutput(stream);
        void Write(GwfKind kind, Dictionary<string, object> fields, byte[]? samples = null)
        {
            file.Write(GwfOutput.Describe(kind)[kind]);
            file.Write(kind, 0, fields, samples);
        }

        Dictionary<string, object> vector = new()
        {
            ["compress"] = GzipLittleEndian,
            ["type"] = GwfSampleType.DoubleCode,
            ["nData"] = strain.Length,
            ["nBytes"] = packed.Length,
            ["nDim"] = 1,
            ["nx"] = strain.Length,
            ["dx"] = 1.0 / RateHz,
            ["startX"] = 0,
            ["unitX"] = "s",
        };
        file.Write(GwfHeader.Written);
        Write(StandardKinds.FrameH, new() { ["GTimeS"] = StartGps, ["dt"] = Seconds });
        Write(StandardKinds.ProcData, new() { ["name"] = Channel, ["data"] = (StandardKinds.Vect, 0) });
        Write(StandardKinds.Vect, vector, packed.ToArray());
        Write(StandardKinds.EndOfFrame, []);
        Write(StandardKinds.EndOfFile, []);
        file.Complete();
    }
}
