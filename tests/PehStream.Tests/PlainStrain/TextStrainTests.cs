using System.Text;
using PehStream.Core.Randomness;
using PehStream.Formats.Strain;
using PehStream.Tests.Frames;
using static PehStream.Tests.PlainStrain.PlainFiles;

namespace PehStream.Tests.PlainStrain;

/// <summary>Columns of strain, however they were written.</summary>
public sealed class TextStrainTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "{0:e18} {1:e18}")]
    [InlineData("time,strain\n", "{0},{1}")]
    [InlineData("Run of 14 Sep, 2015\n\n% t [s]\th(t)\n-----\n", "{0}\t{1}\r")]
    [InlineData("sep=;\n\"GPS\";\"strain\"\n", "\"{0}\";\"{1}\";")]
    [InlineData("# strain, GPS time (s)\n", "  {1}, {0} # fine")]
    [InlineData(",time,strain\n", "{3},{0},{1}")]
    [InlineData("", "   {0}    {1}\n")]
    public void Times_and_strain_are_read_under_any_header_and_separator(string header, string format) =>
        AssertWhole(_folder.Write("a.txt", header + Text(Rows(format))));

    [Fact]
    public void Decimal_commas_are_read_where_they_cannot_be_separators() =>
        AssertWhole(_folder.Write("a.csv", Text(Rows("{0};{1}")).Replace('.', ',')));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("latin1", false)]
    public void Any_encoding_is_read(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes("durée,déformation mesurée\n" + Text(Rows("{0},{1}")));

        AssertWhole(_folder.Write("a", [.. hasMark ? encoding.Preamble : [], .. text]));
    }

    [Fact]
    public void Gzipped_text_is_read_unless_it_is_cut()
    {
        byte[] packed = Gzip(Text(Rows("{0},{1}")));

        AssertWhole(_folder.Write("a.gz", packed));
        Expect.Refusal("gzip file, or is cut short", () => Read(_folder.Write("cut.gz", packed.AsSpan(0, packed.Length / 2))));
    }

    [Theory]
    [InlineData("nan")]
    [InlineData("\"\"")]
    [InlineData("#N/A")]
    public void Missing_values_keep_their_places_even_at_the_start(string missing)
    {
        string path = _folder.Write("a.txt", Text([.. Enumerable.Repeat(missing, 2000), .. Rows("{1}", 48)]));

        Assert.Equal([.. Enumerable.Repeat(double.NaN, 2000), .. StrainRamp(48)], Assert.Single(Read(path, RateHz)).ReadAll());
    }

    [Fact]
    public void An_empty_cell_in_the_first_row_is_a_missing_value()
    {
        string path = _folder.Write("a.csv", "time,strain\n" + Text([$"{StartGps},", .. Rows("{0},{1}").Skip(1)]));

        Assert.Equal([double.NaN, .. StrainRamp(2048)[1..]], Assert.Single(Read(path)).ReadAll());
    }

    [Theory]
    [InlineData(",0\n", 0)]
    [InlineData("\"\",\"x\"\n", 1)]
    public void Row_numbers_are_not_times(string header, int first)
    {
        string path = _folder.Write("a.csv", header + Text(Rows("{1}").Select((row, i) => $"{first + i},{row}")));

        StrainStretch stretch = Assert.Single(Read(path, RateHz, StartGps));

        Assert.Equal(new StrainHeader(Ifo: null, StartGps, RateHz, Samples: 2048), stretch.Header);
        Assert.Equal(StrainRamp(2048), stretch.ReadAll());
    }

    [Fact]
    public void Named_columns_are_a_detector_each()
    {
        List<StrainStretch> both = Read(_folder.Write("a.csv", "time,L1:STRAIN,h1\n" + Text(Rows("{0},{1},{2}"))));

        Assert.Equal(["L1", "H1"], both.Select(each => each.Header.Ifo));
        Assert.Equal([StrainRamp(1)[0], -StrainRamp(1)[0]], both.Select(each => each.ReadAll()[0]));
    }

    [Theory]
    [InlineData("# strain for L1\n", "H1.txt", "L1")]
    [InlineData("# from L-L1_LOSC_4_V1\n", "a.txt", "L1")]
    [InlineData("# H1 and L1 saw it\n", "L-L1_LOSC_4_V2.txt", "L1")]
    [InlineData("LIGO Livingston\n", "a.txt", "L1")]
    [InlineData("", "strain_l1.txt", "L1")]
    [InlineData("# LIGO/Virgo open data\n", "strain_v1.txt", null)]
    public void The_detector_is_that_of_the_header_or_else_of_the_name(string header, string name, string? ifo) =>
        Assert.Equal(ifo, Read(_folder.Write(name, header + Text(Rows("{1}"))), RateHz)[0].Header.Ifo);

    [Theory]
    [InlineData("", "{0},{1},{2}", "", "3 columns, and no header")]
    [InlineData("time,a,b\n", "{0},{1},{2}", "", "3 columns, and no header")]
    [InlineData("", "{0},{1}", "1126259448,1,2", "line 2049")]
    [InlineData("", "{0} {1}", "1126259448", "line 2049")]
    [InlineData("", "{0},{1}", "1126259448,-1.25", "may be cut short")]
    [InlineData("1024\n", "{1}", "", "line 1: 1024 is no sample")]
    [InlineData("1.5e-2x\n", "{1}", "", "line 1: '1.5e-2x'")]
    [InlineData("about -8.486e-19\n", "{1}", "", "line 1: 'about")]
    [InlineData("time,strain\n,-8.486e-19\n", "{0},{1}", "", "line 2: ',-8")]
    [InlineData("0\n", "{1}", "", "how pandas names a column")]
    [InlineData("time\n", "{0}", "", "times without strain")]
    [InlineData("", "{1}", "\n1e-21", "line 2049 is empty")]
    [InlineData("# fs = 4096 Hz\n", "{1}", "", "gives 4096")]
    [InlineData("", "words", "", "no rows of numbers")]
    public void What_could_be_misread_is_refused(string header, string format, string end, string cause) =>
        Expect.Refusal(cause, () => Read(_folder.Write("a.txt", header + Text(Rows(format)) + end), RateHz));

    [Theory]
    [InlineData(0xFE, 0xFF)]
    [InlineData(0xFF, 0xFE)]
    public void Samples_that_start_with_a_byte_order_mark_are_still_samples(byte first, byte second)
    {
        var random = new SplitMix(1);
        byte[] Samples() => [.. Enumerable.Range(0, 1024).SelectMany(_ => BitConverter.GetBytes((float)random.NextGaussian()))];

        Assert.All(
            Enumerable.Range(0, 100),
            _ => Assert.Equal(InputFormat.Float32, InputFiles.FormatOf([first, second, .. Samples()[2..]], "a")));
    }

    private static void AssertWhole(string path)
    {
        StrainStretch stretch = Assert.Single(Read(path));

        Assert.Equal(new StrainHeader(Ifo: null, StartGps, RateHz, Samples: 2048), stretch.Header);
        Assert.Equal(StrainRamp(2048), stretch.ReadAll());
    }
}
