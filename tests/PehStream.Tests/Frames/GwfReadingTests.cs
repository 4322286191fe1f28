using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using PehStream.Formats.Frames.Gwf;
using PehStream.Formats.Strain;

using static PehStream.Tests.Frames.Stretches;

namespace PehStream.Tests.Frames;

public sealed class GwfReadingTests : IDisposable
{
    private const long Start = GwfBuilder.StartGps;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_checksum_is_that_of_POSIX_on_every_path_and_however_it_is_split()
    {
        Assert.Equal(930766865u, Cksum.Of("123456789"u8).Value);
        byte[] bytes = new byte[600];
        new Random(1).NextBytes(bytes);
        Assert.All(Enumerable.Range(0, bytes.Length), length =>
        {
            (byte[] head, byte[] tail) = (bytes[..(length / 3)], bytes[(length / 3)..length]);
            uint expected = GwfBuilder.Cksum(bytes.AsSpan(0, length));
            Assert.Equal(expected, Cksum.Of(head).Append(tail).Value);
            Assert.Equal(expected, Cksum.Of(head).Append(Cksum.Of(tail)).Value);
            Assert.Equal(expected, new Cksum(Crc.AppendByTable(0, bytes.AsSpan(0, length)), length).Value);
        });
    }

    [Fact]
    public void Zero_suppression_unpacks_the_example_of_the_specification()
    {
        byte[] packed = [0x03, 0x00, 0x17, 0x2D, 0xF8, 0x37, 0x63, 0x29, 0x25, 0x00];
        using var stream = new ZeroSuppressionStream<ushort>(new MemoryStream(packed), isBigEndian: false);
        short[] differences = new short[8];

        stream.ReadExactly(MemoryMarshal.AsBytes(differences.AsSpan()));

        Assert.Equal([82, 3, 0, -4, -1, 2, 2, 1], differences);
    }

    [Theory]
    [InlineData(6, "raw zlib diff-zlib diff-zeros")]
    [InlineData(8, "raw zlib diff-zlib diff-zeros")]
    [InlineData(9, "raw zlib diff-zlib diff-zeros zstd diff-zstd")]
    public void Every_type_is_read_with_every_compression_in_either_byte_order(int version, string packings)
    {
        Array[] integers = [Wild<short>(), Wild<ushort>(), Wild<int>(), Wild<uint>()];
        Array[] bytes = [Wild<sbyte>(), Wild<byte>()];
        Array[] others = [Wild<long>(), Wild<ulong>(), Wild<float>(), Wild<double>()];
        foreach (bool isBigEndian in new[] { false, true })
        {
            TestChannel[] channels =
            [
                .. from packing in packings.Split(' ')
                   let ofBytes = packing == "diff-zeros" ? [] : bytes
                   from values in integers.Concat(ofBytes).Concat(packing == "diff-zlib" ? [] : others)
                   select new TestChannel($"{packing} {values.GetType().Name}", values) { Packing = packing },
            ];
            string path = Write(new GwfBuilder(version, isBigEndian).Frame(0, channels));

            Assert.All(channels, channel => Assert.Equal(
                channel.Values.Cast<IConvertible>().Select(value => value.ToDouble(CultureInfo.InvariantCulture)),
                Only(path, channel.Name).ReadAll()));
        }
    }

    [Theory]
    [InlineData("FrProcData", "raw")]
    [InlineData("FrAdcData", "zlib")]
    [InlineData("FrSimData", "diff-zeros")]
    public void Frames_join_into_stretches_that_can_be_read_in_any_order(string kind, string packing)
    {
        var builder = new GwfBuilder();
        foreach (int second in new[] { 0, 10, 30, 40 })
        {
            builder.Frame(second, new TestChannel("H1:X", Ramp(10240, second * 1024)) { Kind = kind, Packing = packing });
        }

        List<StrainStretch> stretches = StrainStretch.AllIn(Write(builder), "");

        Assert.Equal([new("H1", Start, 1024, 20480), new("H1", Start + 30, 1024, 20480)], stretches.Select(each => each.Header));
        using IStrainFile file = stretches[1].Open();
        Assert.All([20000, 10235, 15000, 10300, 3], offset =>
        {
            double[] strain = new double[10];
            file.Read(offset, strain);
            Assert.Equal(Ramp(10, (30 * 1024) + offset), strain);
        });
    }

    [Fact]
    public void The_start_adds_every_offset_and_the_later_time_series_of_a_name_counts()
    {
        var first = new TestChannel("H1:X", Ramp(1024));
        TestChannel later = first with { Values = Ramp(64, 5), TimeOffset = 0.25, StartX = 0.125 };

        StrainStretch stretch = Only(Write(new GwfBuilder().Frame(0.5, first, later, first with { ProcType = 2 })));

        Assert.Equal(Start + 0.875, stretch.Header.StartGps);
        Assert.Equal(Ramp(64, 5), stretch.ReadAll());
    }

    [Fact]
    public void What_cannot_be_read_is_refused_and_not_guessed()
    {
        var channel = new TestChannel("H1:X", Ramp(1024));
        string Of(int version, TestChannel only) => Write(new GwfBuilder(version).Frame(0, only));

        Expect.Refusal("version 7 of the frame format", () => Only(Of(7, channel)));
        Expect.Refusal("a validity mask", () => Only(Of(9, channel with { DataValid = 1 })).ReadAll());
        Expect.Refusal("the compression 259", () => Only(Of(8, channel with { Packing = "diff-zlib" })).ReadAll());
        Expect.Refusal("has 200 samples a second", () => Only(Of(8, channel with { RateHz = 200 })));
    }

    /// <summary>Runs of zeros, small steps, and then any bits at all, so that zero suppression needs every width.</summary>
    private static T[] Wild<T>()
        where T : unmanaged, INumberBase<T>
    {
        var values = new T[128];
        new Random(2).NextBytes(MemoryMarshal.AsBytes(values.AsSpan()));
        for (int i = 0; i < 64; i++)
        {
            values[i] = T.CreateTruncating(i / 8 * (i % 5 == 0 ? -i : i));
        }

        return values;
    }

    private string Write(GwfBuilder builder) => _folder.Write("a.gwf", builder.Build());
}
