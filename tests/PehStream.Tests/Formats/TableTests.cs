using System.IO.Compression;
using System.Text;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Tables;

namespace PehStream.Tests.Formats;

public sealed class TableTests : IDisposable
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
    [InlineData("date,distance\n20150914,5\n", "is no MJD")]
    [InlineData("name,gps,distance\nA,1,5\nA,1,5\n", "line 3 repeats")]
    [InlineData("# - {name: distance, unit: km}\ngps,distance\n1,5\n", "is in 'km'")]
    [InlineData("", "no header row")]
    [InlineData("PK\u0003\u0004", "save it as CSV")]
    [InlineData("time,snr,amplitude_sigma\n1,5,5\n", "needs the live time")]
    public void What_cannot_be_read_for_sure_is_refused(string text, string cause) =>
        Expect.Refusal(cause, () => Read(Encoding.UTF8.GetBytes(text)));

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
        "Did you mean 'Café'?", () => Read(Encoding.UTF8.GetBytes(Clean), new TableOptions { Conditions = ["name=café"] }));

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
        using var zipped = new MemoryStream();
        using (var zipper = new GZipStream(zipped, CompressionLevel.Fastest))
        {
            zipper.Write(new byte[65_000_000]);
        }

        Expect.Refusal("limit of 64 MB", () => SegmentList.Read(_folder.Write("bomb.gz", zipped.ToArray())));
        Expect.Refusal("longer than the limit", () => Read(Encoding.UTF8.GetBytes(Clean + new string('1', 200_000))));
    }

    [Fact]
    public void Any_table_is_read_or_refused() =>
        Property.ReadsOrRefuses(
            ((IEnumerable<string>)Layouts)
                .Append("utc,flux\n2016-12-31T23:59:60Z,5\n")
                .Append("id,time,snr,amplitude_sigma\n1,5,6,7\n2,8,9,3\n")
                .SelectMany(text => Property.Mangled(text).Cases(600)),
            text => EventTable.Parse(text, "table", new TableOptions { DurationSeconds = 1000 }, new Settings()));

    [Theory]
    [InlineData("10 20 10\n30.5 40 9.5\n")]
    [InlineData("# seg start stop duration\n0\t10\t20\t10\n1\t30.5\t40\t9.5")]
    [InlineData("start,end,ifo\n10,20,H1\n\n30.5,40,H1\n")]
    [InlineData("Segments 2015 2024\n10 20 10\n30.5 40 9.5\n")]
    [InlineData("Live time\nEnd;Start\n20;10\n40;30,5\n")]
    public void Segment_lists_are_read_in_their_usual_forms(string text) =>
        Assert.Equal([new Segment(10, 20), new Segment(30.5, 40)], SegmentList.Parse(text, "list"));

    [Fact]
    public void A_row_that_spells_the_numbers_of_its_columns_is_still_a_row() =>
        Assert.Equal([new Segment(1, 2), new Segment(10, 30)], SegmentList.Parse("1 2\n10 30\n", "list"));

    [Theory]
    [InlineData("1000 20\n", "before the segment's start")]
    [InlineData("10 20 500\n", "is not the end less the start")]
    [InlineData("10 20\n30\n", "line 2")]
    [InlineData("nothing\n", "no rows of numbers")]
    public void A_doubtful_segment_list_is_refused(string text, string cause) =>
        Expect.Refusal(cause, () => SegmentList.Parse(text, "list"));

    [Fact]
    public void Any_segment_list_is_read_or_refused() => Property.ReadsOrRefuses(
        Property.Mangled("# start end duration\n1000 1020 20\n1030.5 1040 9.5\n").Cases(4000),
        text => Assert.True(new LiveTime(SegmentList.Parse(text, "list")).Seconds >= 0));

    [Fact]
    public void Overlapping_segments_count_once()
    {
        var live = new LiveTime([new(30, 40), new(0, 10), new(5, 12)]);

        Assert.Equal((22, 12, 17), (live.Seconds, live.SecondsBefore(20), live.SecondsBefore(35)));
    }

    private Observation.OfDistances Read(byte[] bytes, TableOptions? request = null) =>
        (Observation.OfDistances)
            EventTable.Read(_folder.Write("table.txt", bytes), request ?? new TableOptions(), new Settings());
}
