using System.Text;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Tables;
using PehStream.Tests.PlainStrain;

namespace PehStream.Tests.Tables;

public sealed class TextTableTests : IDisposable
{
    private const string Clean = "name,gps,distance\nCafé,1000000100.5,410.25\nB,1000000300,2000\nC,1000000200,95.5\n";

    private static readonly CatalogEvent[] Events =
    [
        new(1000000100.5, 410.25, "Café"),
        new(1000000200, 95.5, "C"),
        new(1000000300, 2000, "B"),
    ];

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Layouts { get; } =
    [
        Clean.ReplaceLineEndings("\r\n"),
        Clean.ReplaceLineEndings("\r").TrimEnd(),
        Clean.Replace(',', '\t'),
        Clean.Replace(",", " | "),
        Clean.Replace(',', ';').Replace('.', ','),
        Clean.Replace(",", "   "),
        Clean.Replace("name,gps,distance", " Name , GPS ,Distance (Mpc)"),
        "My events, by gps\n\n# a comment\n" + Clean.Replace("\nB", "\n,,\n\n# D,1,1\nB"),
        "# " + Clean,
        "# name gps [s] distance (Mpc)\n" + Clean[18..].Replace(',', ' '),
        "# name, gps, distance\n" + Clean[18..].Replace(',', ' '),
        Clean.Replace("distance\n", "distance\n# the time is gps and the distance is the median\n"),
        Clean.Replace("distance\n", "distance\n,s,Mpc\n"),
        Clean.Replace("distance\n", "distance,z,note\n").Replace("2000", "2000,0.4,x").Replace(',', '\t'),
        Clean + "D,1000000400,TBD\n",
        "\"name\",\"gps\",\"distance\"\n\"Café\",\"1000000100.5\",\"410.25\"\nB,1.0000003e9,2e3\nC,1000000200,95.5\n",
        "name  gps           distance  note\nCafé  1000000100.5    410.25  two words\nB     1000000300        2000\nC  "
            + "   1000000200        95.5  x\n",
        "{\"name\":\"Café\",\"gps\":1000000100.5,\"distance\":410.25}\n{\"name\":\"B\",\"gps\":1000000300,\"distance\":2000}\n"
            + "{\"name\":\"C\",\"gps\":1000000200,\"distance\":95.5}",
    ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void The_layout_changes_nothing(string text) => Assert.Equal(Events, Read(Encoding.UTF8.GetBytes(text)).Events);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void The_encoding_changes_nothing(string name, bool hasMark) =>
        Assert.Equal(
            Events,
            Read([.. hasMark ? Encoding.GetEncoding(name).Preamble : [], .. Encoding.GetEncoding(name).GetBytes(Clean)]).Events);

    [Theory]
    [InlineData("gps,distance\n5,far\n", "line 2: 'far' in column 'distance' is not a number")]
    [InlineData("gps\tdistance\n5\t1,200\n6\t900\n", "thousands separator")]
    [InlineData("gps;distance\n5;1,5\n6;2.5\n", "mixes commas and points")]
    [InlineData("gps,distance\n5,1,5\n", "line 2 has 3 cells")]
    [InlineData("date,distance\n01/02/2024,5\n", "year first")]
    [InlineData("gps,distance\n1.12626E+09,5\n", "lost its last digits")]
    [InlineData("when,distance\n1,5\n", "`TimeColumn`")]
    [InlineData("gps,size\n1,5\n", "`AmplitudeColumn`")]
    [InlineData("time,distance\n43843.4,5\n", "a spreadsheet's day number")]
    [InlineData("name,gps,distance\nA,1,5\nTotal,1,5\n", "line 3 is a row of totals")]
    [InlineData("gps,distance\n", "has no events")]
    [InlineData("date,distance\n150914,5\n", "is no MJD")]
    [InlineData("# - {name: distance, unit: furlong}\ngps,distance\n1,5\n", "is in 'furlong'")]
    [InlineData("gps,distance,distance\n1,5,6\n", "'distance' twice")]
    [InlineData("gps,amplitude,snr\n1,0,6\n", "a positive value in 'amplitude'")]
    [InlineData("gps,redshift\n1,0.1\n", "turns its redshifts into distances")]
    [InlineData("gps,distance,note\n1,5,a\n2\n", "line 3 has 1 cells")]
    [InlineData("gps,distance,note\n1,5,a\n2,6", "may be cut short")]
    [InlineData("gps,mass,distance\n1,5\n2,6\n", "line 2 has 2 cells")]
    [InlineData("<!DOCTYPE html><html></html>", "is a web page")]
    [InlineData("", "no header row")]
    [InlineData("PK\u0003\u0004", "save it as CSV")]
    [InlineData("time,snr,amplitude_sigma\n1,5,5\n", "needs the live time")]
    public void What_cannot_be_read_for_sure_is_refused(string text, string cause) =>
        Expect.Refusal(cause, () => Read(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("1,5,a,b\n2,6\n3,7,c\n", 0)]
    [InlineData("1,5,a,b\n2,6,c\n3,7,d,e\n", 1)]
    [InlineData("1,5,a\n2,6,c\n3,7,d,e\n3,7,d,e\n3,7,d,e\n3,7,d,e\n3,7,d,e\n3,7,d,e\n3,7,d,e\n3,7,d,e\n", 1)]
    [InlineData("1,5,a,\n2,6\n3,7,c\n", 1)]
    public void Short_rows_get_a_warning_unless_the_writer_trims_them_all(string rows, int warnings) => Assert.Equal(
        warnings,
        Read(Encoding.UTF8.GetBytes($"gps,distance,x,y\n{rows}")).Warnings.Count(each => each.Contains("taken as blank")));

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        byte[] whole = PlainFiles.Gzip(Clean + string.Concat(Enumerable.Range(1, 9000).Select(i => $"E,{i},{i}\n")));

        Expect.Refusal("damaged gzip file, or is cut short", () => Read(whole[..(whole.Length / 2)]));
    }

    [Fact]
    public void A_guess_at_the_code_page_is_stated() =>
        Assert.Contains("read as Windows-1252", Read(Encoding.Latin1.GetBytes(Clean)).Notes[0]);

    [Theory]
    [InlineData("gps,distance [Gpc]\n1,0.5\n", "distance")]
    [InlineData("gps,distanceKpc\n1,5e5\n", "distanceKpc")]
    [InlineData("# %ECSV 1.0\n# - {name: d, unit: Gpc, datatype: float64}\ngps d\n1 0.5\n", "d")]
    [InlineData("note,gps,d\n#N/A,1,500\n", "d")]
    public void Distances_become_Mpc(string text, string column) =>
        Assert.Equal(500, Read(Encoding.UTF8.GetBytes(text), new TableOptions { DistanceColumn = column }).Events[0].Value, 1e-9);

    [Fact]
    public void Dropped_rows_do_not_stretch_the_assumed_live_time() =>
        Assert.Equal(10, Read("gps,distance\n1,\n500,5\n510,6\n"u8.ToArray()).LiveTime.Seconds, 1e-9);

    [Fact]
    public void A_condition_on_a_text_that_no_row_has_is_refused() => Expect.Refusal(
        "Did you mean 'Café'?", () => Read(Encoding.UTF8.GetBytes(Clean), new TableOptions { Conditions = ["name=cafe"] }));

    [Fact]
    public void The_start_of_a_long_column_name_suggests_that_column() => Expect.Refusal(
        "Did you mean 'mass_2_source'?",
        () => Read("gps,distance,mass_1_source,mass_2_source\n1,5,9,8\n"u8.ToArray(), new() { Conditions = ["mass2>3"] }));

    [Fact]
    public void A_condition_tells_long_ids_apart() => Assert.Single(Read(
        "id,gps,distance\n1152921504606846979,1,5\n1152921504606846980,2,6\n"u8.ToArray(),
        new TableOptions { Conditions = ["id=1152921504606846979"] }).Events);

    [Fact]
    public void Every_row_is_accounted_for()
    {
        const string Table = "name,version,gps,distance,mass\nA,1,10,1,9\nA,2,11,2,9\nB,1,20,,9\nC,1,30,n/a,9\nD,1,40,-999,9\n"
            + "E,1,50,5,1\nF,1,60,6,\nG,1,100,7,9\n#H,1,70,8,9\n";
        var request = new TableOptions { Conditions = ["mass>3"], SegmentFiles = [_folder.Write("live.txt", "0 100\n")] };

        Observation.OfDistances catalog = Read(Encoding.UTF8.GetBytes(Table), request);

        Assert.Equal(
            new RowCounts(Used: 1, NoValue: 3, OutsideLiveTime: 1, Filtered: 2, OlderVersion: 1, CommentedOut: 1), catalog.Rows);
        Assert.Equal([new CatalogEvent(11, 2, "A")], catalog.Events);
    }

    [Theory]
    [InlineData("mjd", "57279.41024768519")]
    [InlineData("time", "57279.41024768519")]
    [InlineData("time", "2457279.91024768519")]
    [InlineData("time", "2015-09-14 09:50:45.4")]
    public void Times_may_be_MJD_or_UTC(string column, string time) =>
        Assert.Equal(1126259462.4, Read(Encoding.UTF8.GetBytes($"{column},distance\n{time},5\n")).Events[0].TimeGps, 1e-4);

    [Fact]
    public void Files_beyond_the_limits_are_refused()
    {
        byte[] zipped = PlainFiles.Gzip(new byte[65_000_000]);

        Expect.Refusal("limit of 64 MB", () => SegmentList.Read(_folder.Write("bomb.gz", zipped), new Doubts()));
        Expect.Refusal("longer than the limit", () => Read(Encoding.UTF8.GetBytes(Clean + new string('1', 200_000))));
    }

    [Fact]
    public void Any_table_is_read_or_refused() =>
        Property.ReadsOrRefuses(
            ((IEnumerable<string>)Layouts)
                .Append("utc,flux\n2016-12-31T23:59:60Z,5\n")
                .Append("id,time,snr,amplitude_sigma\n1,5,6,7\n2,8,9,3\n")
                .SelectMany(text => Property.Mangled(text).Cases(600)),
            text => EventTable.Parse(
                Encoding.UTF8.GetBytes(text), "table", new TableOptions { DurationSeconds = 1000 }, new Settings()));

    private Observation.OfDistances Read(byte[] bytes, TableOptions? request = null) =>
        (Observation.OfDistances)
            EventTable.Read(_folder.Write("table.txt", bytes), request ?? new TableOptions(), new Settings());
}
