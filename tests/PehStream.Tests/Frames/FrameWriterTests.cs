using PehStream.Formats.Frames;
using PehStream.Formats.Strain;
using PehStream.Formats.Time;

namespace PehStream.Tests.Frames;

public sealed class FrameWriterTests : IDisposable
{
    private const int RateHz = 2048;

    /// <summary>Two seconds, of which the second and third sixteenths are out of lock.</summary>
    private static readonly StrainFrame Frame = new(
        "L1",
        StartGps: 1_400_000_000,
        Number: 7,
        RateHz,
        Stretches.Ramp(2 * RateHz),
        Enumerable.Range(0, 32).Select(i => i is 1 or 2 ? StateVector.NotObserving : StateVector.Observing).ToArray());

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("gwf")]
    [InlineData("hdf5")]
    public void A_frame_reads_back_with_a_gap_where_the_detector_was_not_observing(string format)
    {
        StrainStretch stretch = Stretches.Only(Write(format));

        Assert.Equal(("L1:GDS-CALIB_STRAIN", new StrainHeader("L1", 1.4e9, RateHz, 4096)), (stretch.Series, stretch.Header));
        Assert.Equal(Stretches.Ramp(4096).Select(i => i is >= 128 and < 384 ? double.NaN : i), stretch.ReadAll());
    }

    [Theory]
    [InlineData("gwf")]
    [InlineData("hdf5")]
    public void The_bytes_depend_on_the_frame_alone_and_the_samples_are_not_copied(string format)
    {
        StrainFrame large = Frame with { Strain = Stretches.Ramp(256 * RateHz), State = new uint[256 * StateVector.RateHz] };
        using MemoryStream first = new(), second = new(capacity: 5_000_000);
        Writer(format)(first, large);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Writer(format)(second, large);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
        Assert.True(second.CanWrite, "The caller has yet to flush its stream.");
        Assert.True(first.ToArray().AsSpan().SequenceEqual(second.ToArray()));
    }

    [Theory]
    [InlineData("gwf")]
    [InlineData("hdf5")]
    public void A_state_that_does_not_span_the_strain_is_refused(string format) =>
        Assert.Throws<ArgumentException>(() => Writer(format)(new MemoryStream(), Frame with { State = new uint[16] }));

    [Theory]
    [InlineData(0, 19)]
    [InlineData(1126259446, 36)]
    [InlineData(1167264017, 36)]
    [InlineData(1167264018, 37)]
    public void The_leap_seconds_are_those_of_the_date(long gps, int seconds) =>
        Assert.Equal(seconds, GpsTime.TaiMinusUtcSeconds(gps));

    [FactNeeding(Need.Python, Need.Reference, Need.PublicData)]
    public async Task The_strict_reference_reader_accepts_the_GWF_file()
    {
        const string Script = """
            import sys
            sys.path.insert(0, sys.argv[1])
            import gwf
            for name, (start, rate, data) in gwf.read(sys.argv[2]).items():
                print(name, start, rate, data.dtype, len(data), data[-1])
            head = gwf.parse(open(sys.argv[2], 'rb').read(), None)[1][0]
            print(head['run'], head['frame'], head['ULeapS'])
            """;

        string output = await Python.RunAsync("-c", Script, Path.GetDirectoryName(Repository.ReferenceChain)!, Write("gwf"));

        Assert.Equal(
            """
            L1:GDS-CALIB_STATE_VECTOR 1400000000.0 16.0 uint32 32 495
            L1:GDS-CALIB_STRAIN 1400000000.0 2048.0 float64 4096 4095.0
            -1 7 37
            """,
            output.TrimEnd());
    }

    [FactNeeding(Need.Python)]
    public async Task H5py_finds_the_layout_of_GWpy_in_the_HDF5_file()
    {
        const string Script = """
            import sys, h5py
            for name, data in h5py.File(sys.argv[1]).items():
                assert data.attrs['name'] == data.attrs['channel'] == name
                print(name, data.dtype, data.shape, data[-1], *sorted(data.attrs))
                print(data.attrs['x0'], 1 / data.attrs['dx'], repr(data.attrs['unit']))
            """;

        Assert.Equal(
            """
            L1:GDS-CALIB_STATE_VECTOR uint32 (32,) 495 channel dx name unit x0
            1400000000.0 16.0 ''
            L1:GDS-CALIB_STRAIN float64 (4096,) 4095.0 channel dx name unit x0
            1400000000.0 2048.0 'strain'
            """,
            (await Python.RunAsync("-c", Script, Write("hdf5"))).TrimEnd());
    }

    private static Action<Stream, StrainFrame> Writer(string format) => format == "gwf" ? GwfWriter.Write : Hdf5FrameWriter.Write;

    private string Write(string format)
    {
        using FileStream file = File.Create(_folder[$"frame.{format}"]);
        Writer(format)(file, Frame);
        return file.Name;
    }
}
