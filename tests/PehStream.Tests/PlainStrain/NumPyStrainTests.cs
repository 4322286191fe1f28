using PehStream.Formats.Strain;
using PehStream.Tests.Frames;
using static PehStream.Tests.PlainStrain.PlainFiles;

namespace PehStream.Tests.PlainStrain;

/// <summary>Strain in .npy files.</summary>
public sealed class NumPyStrainTests : IDisposable
{
    private static readonly double[] Values = StrainRamp(20_000);
    private static readonly StrainHeader Header = new(Ifo: null, StartGps, RateHz, Values.Length);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("(20000,)", "<f8", 1)]
    [InlineData("(20000, 1)", ">f8", 2)]
    [InlineData("(1, 20000)", "<f4", 3)]
    [InlineData("(20000,)", ">f4", 1)]
    public void Samples_alone_take_the_given_clock(string shape, string type, byte version)
    {
        string path = _folder.Write("a.npy", NumPy(Values, shape, type, version: version));

        StrainStretch stretch = Assert.Single(Read(path, RateHz, StartGps));

        Assert.Equal(Header, stretch.Header);
        Assert.Equal(Values.Select(value => type[^1] == '4' ? (float)value : value), stretch.ReadAll());
    }

    [Theory]
    [InlineData("(20000, 2)", false, true)]
    [InlineData("(20000, 2)", true, false)]
    [InlineData("(2, 20000)", false, false)]
    [InlineData("(2, 20000)", true, true)]
    public void Times_and_strain_are_read_in_any_order_of_axes(string shape, bool isFortran, bool alternates)
    {
        double[] times = [.. Values.Select((_, i) => StartGps + ((double)i / RateHz))];
        double[] stored = alternates ? [.. times.SelectMany((time, i) => new[] { time, Values[i] })] : [.. times, .. Values];

        StrainStretch stretch = Assert.Single(Read(_folder.Write("a.npy", NumPy(stored, shape, isFortran: isFortran))));

        Assert.Equal(Header, stretch.Header);
        Assert.Equal(Values, stretch.ReadAll());
    }

    [Theory]
    [InlineData("(20001,)", "<f8", "is cut short")]
    [InlineData("(10000,)", "<f8", "bytes after its array")]
    [InlineData("(10000,)", "<c16", "complex numbers")]
    [InlineData("(20000,)", "|O", "pickled")]
    [InlineData("(5000, 4)", "<f8", "the shape (5000, 4)")]
    [InlineData("(0,)", "<f8", "the shape (0)")]
    [InlineData("20000", "<f8", "header is damaged")]
    public void Other_arrays_are_refused(string shape, string type, string cause) =>
        Expect.Refusal(cause, () => Read(_folder.Write("a.npy", NumPy(Values, shape, type)), RateHz));

    [Fact]
    public void Archives_and_damaged_files_are_not_taken_for_raw_samples()
    {
        Expect.Refusal(".npz", () => InputFiles.KindOf([_folder.Write("a.npz", "PK\u0003\u0004")]));
        Expect.Refusal("pickled", () => InputFiles.KindOf([_folder.Write("a.pkl", [0x80, 4, 0x95, 0])]));
        Expect.Refusal("unpack it", () => Read(_folder.Write("a.npy.gz", Gzip(NumPy(Values, "(20000,)")))));
        Expect.Refusal("damaged at byte 0", () => Read(_folder.Write("zeroed.npy", new byte[64])));
        Expect.Refusal("header is damaged", () => Read(_folder.Write("cut.npy", NumPy([], "(1,)").AsSpan(0, 20))));
    }
}
