using System.Text;
using CsCheck;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Tables.Readers;
using PehStream.Tests.PlainStrain;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>
/// Each format gives the same events. The fixtures were written by Astropy, h5py, pandas, Arrow and igwn-ligolw.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> TextFiles { get; } =
    [
        "astropy.ecsv", "astropy-time.ecsv", "astropy.mrt", "astropy.tbl", "tabledata.vot", "binary.vot", "binary2.vot",
        "ligolw.xml", "lists.json", "pandas-columns.json", "pandas-epoch.json", "pandas-index.json", "pandas-named.json",
        "pandas-records.json", "pandas-split.json", "pandas-table.json",
    ];

    public static TheoryData<string> BinaryFiles { get; } =
    [
        "ascii.fits", "astropy.fits", "astropy-time.fits", "mission.fits", "astropy.hdf5", "astropy-time.hdf5", "big-endian.hdf5",
        "lists.hdf5", "masked.hdf5", "omicron.h5", "astropy.parquet", "pandas.parquet",
    ];

    /// <summary>The layouts of services, which no library writes.</summary>
    public static TheoryData<string> Answers { get; } =
    [
        "#RESOURCE=made\n#Column\tGPS\t(F14.3)\tTime\t[ucd=time.epoch]\n#Column\tDist\t(F5.3)\tLuminosity distance\n\n"
            + Table("GPS\tDist\ns\tGpc\n-----\t-----", i => $"{TimesGps[i]}\t{DistancesMpc[i] / 1000}"),
        Table("""{"events": {""", i => $$"""
            "{{Names[i]}}-v1": {"GPS": {{TimesGps[i]}}, "luminosity_distance": {{DistancesMpc[i] / 1000}}, "far": null,
            "luminosity_distance_unit": "Gpc", "parameters": {"pe{{i}}": {"snr": 1} },
            "strain": [{"url": "x"}]}{{(i < 5 ? "," : "}}")}}
            """),
        Table("""{"next": null, "results": [""", i => $$"""
            {"gps": {{TimesGps[i]}}, "default_parameters": [{"name": "luminosity_distance", "best": {{DistancesMpc[i] / 1000}},
            "unit": "Gpc"}]}{{(i < 5 ? "," : "]}")}}
            """),
        Table("""{"metadata": [{"name": "gps"}, {"name": "dist", "unit": "kpc"}], "data": [""", i =>
            $"[{TimesGps[i]}, {DistancesMpc[i] * 1000}]{(i < 5 ? "," : "]}")}"),
        Table("""{"superevents": [""", i => $$"""
            {"t_0": {{TimesGps[i]}}, "labels": [], "distance": {"value": {{DistancesMpc[i] / 1000}}, "unit": "Gpc"},
            "preferred": {"extra": {"snr": 9} } }{{(i < 5 ? "," : "]}")}}
            """),
        Table("", i => $$"""
            {"type":"{{"live run end event background live".Split(' ')[i]}}","gps":{{TimesGps[i]}},"distance":{{DistancesMpc[i]}}}
            """),
    ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(TextFiles))]
    [MemberData(nameof(BinaryFiles))]
    public void A_format_is_known_by_its_content_also_when_gzipped(string file)
    {
        byte[] bytes = File.ReadAllBytes(Fixture(file));

        AssertSame(EventTable.Read(_folder.Write("events.csv", bytes), OptionsFor(file), new Settings()));
        AssertSame(EventTable.Read(_folder.Write("events.txt", PlainFiles.Gzip(bytes)), OptionsFor(file), new Settings()));
    }

    [Theory]
    [MemberData(nameof(Answers))]
    public void The_answer_of_a_service_is_read(string text) => AssertSame(Read(text));

    [Theory]
    [MemberData(nameof(TextFiles))]
    public void Encodings_and_line_ends_change_nothing(string file)
    {
        string text = File.ReadAllText(Fixture(file));

        AssertSame(Read(
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))], OptionsFor(file)));
        AssertSame(Read([.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r"))], OptionsFor(file)));
    }

    [Theory]
    [InlineData("astropy.ecsv")]
    [InlineData("astropy-time.ecsv")]
    [InlineData("astropy.mrt")]
    [InlineData("astropy.tbl")]
    public void The_case_of_the_letters_changes_nothing(string file)
    {
        AssertSame(Read(File.ReadAllText(Fixture(file)).ToUpperInvariant()));
        AssertSame(Read(File.ReadAllText(Fixture(file)).ToLowerInvariant()));
    }

    [Theory]
    [MemberData(nameof(TextFiles))]
    public void Any_mangled_text_is_read_or_refused(string file) =>
        Property.ReadsOrRefuses(
            Property.Mangled(File.ReadAllText(Fixture(file))).Cases(1000), text => Read(text, OptionsFor(file)));

    [Theory]
    [MemberData(nameof(BinaryFiles))]
    public void Any_damaged_file_is_read_or_refused(string file)
    {
        byte[] sound = File.ReadAllBytes(Fixture(file));

        // PureHDF reserves whatever length a damaged header gives, before it finds that the file is shorter.
        long mostBytes = Hdf5Tables.Matches(sound) ? long.MaxValue : 64_000_000;
        Property.ReadsOrRefuses(Property.Damaged(sound).Cases(1000), bytes => Read(bytes, OptionsFor(file)), mostBytes);
    }

    [Theory]
    [InlineData("omicron.h5")]
    [InlineData("mission.fits")]
    public void A_file_brings_its_own_live_time_unless_one_is_given(string file)
    {
        byte[] bytes = File.ReadAllBytes(Fixture(file));

        Assert.Equal(23_800_000, Read(bytes, OptionsFor(file)).LiveTime.Seconds, 1e-3);
        Assert.Equal(3e7, Read(bytes, OptionsFor(file) with { DurationSeconds = 3e7 }).LiveTime.Seconds, 1e-3);
    }

    [Fact]
    public void A_VOTable_may_hold_its_rows_as_FITS_and_keeps_its_own_units()
    {
        MadeTables.Row[] rowsInGpc = [.. TimesGps.Zip(DistancesMpc, (gps, mpc) => new MadeTables.Row(gps, mpc / 1000))];
        string fits = Convert.ToBase64String(MadeTables.Formats["FITS"](rowsInGpc));
        string Holding(string fields) =>
            $"<VOTABLE><TABLE>{fields}<DATA><FITS><STREAM>{fits}</STREAM></FITS></DATA></TABLE></VOTABLE>";

        AssertSame(Read(Holding("<FIELD name='gps' datatype='double'/><FIELD name='distance' datatype='double' unit='Gpc'/>")));
        Expect.Refusal("does not have the table's fields", () => Read(Holding("<FIELD name='gps' datatype='double'/>")));
    }

    [Fact]
    public void One_row_of_JSON_is_a_table() =>
        Assert.Equal([new CatalogEvent(1, 50)], Read("""{"gps": 1, "distance": 50, "tags": []}""").Events());

    [Fact]
    public void Any_events_come_back_whole_from_every_format()
    {
        Gen<MadeTables.Row> row = Gen.Select(Gen.Int[0, 400_000_000], Gen.Int[1, 200_000], MadeTables.Row.FromSteps);
        Assert.All(row.Array[1, 40].Cases(50), rows => Assert.All(MadeTables.Formats.Values, write => Assert.Equal(
            rows.Select(each => new CatalogEvent(each.Gps, each.Mpc)).OrderBy(each => (each.TimeGps, each.Value)),
            Read(write(rows), Options with { DuplicateSeconds = 0 }).Events())));
    }

    [Fact]
    public void Of_two_tables_with_events_the_user_names_one()
    {
        const string Json = """{"O3": [{"gps": 1, "distance": 50}], "O4": [{"gps": 2, "distance": 60}]}""";

        Expect.Refusal("'O3', 'O4'. Name one with `Table`", () => Read(Json));
        Expect.Refusal("has no table 'O5'", () => Read(Json, Options with { Table = "O5" }));
        Assert.Equal([new CatalogEvent(2, 60)], Read(Json, Options with { Table = "o4" }).Events());
    }

    [Theory]
    [InlineData("astropy.tbl", " 1242300000.5", "1242300000.50 ", "does not fit its header")]
    [InlineData("astropy.mrt", "PS190519b", "PS190519bb", "does not fit its header")]
    [InlineData("astropy.mrt", " Gpc ", " [Gpc] ", "logarithms")]
    [InlineData("astropy.ecsv", "float64}", "float64", "damaged YAML")]
    [InlineData("ligolw.xml", "750,,", "750,", "do not fill whole rows")]
    [InlineData("tabledata.vot", "<TD>PS190519b</TD>", "", "a cell for each")]
    public void A_row_that_has_slipped_or_a_broken_header_is_refused(string file, string was, string now, string cause) =>
        Expect.Refusal(cause, () => Read(File.ReadAllText(Fixture(file)).Replace(was, now), OptionsFor(file)));

    [Fact]
    public void An_answer_that_a_service_cut_short_gets_a_warning()
    {
        string text = File.ReadAllText(Fixture("binary2.vot"))
            .Replace("</TABLE>", """</TABLE><INFO name="QUERY_STATUS" value="OVERFLOW"/>""");

        Assert.Contains("only part", Assert.Single(Read(text).Warnings));
    }

    private static TableOptions OptionsFor(string file) =>
        file is "omicron.h5" or "ligolw.xml" ? Options with { AmplitudeColumn = "snr" } : Options;

    private static void AssertSame(Observation catalog)
    {
        AssertTimes(catalog);
        AssertSizes(catalog);
        Assert.Empty(catalog.Warnings);
    }
}
