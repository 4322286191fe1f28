using PehStream.Core.Results;
using PehStream.Formats.Tables;

namespace PehStream.Tests.Tables;

public sealed class SegmentListTests
{
    [Theory]
    [InlineData("ligolw.xml")]
    [InlineData("omicron.h5")]
    [InlineData("mission.fits")]
    public void The_live_time_is_found_among_the_tables_of_a_file(string file) => Assert.Equal(
        [(1238000000, 1250000000), (1250200000, 1262000000)],
        SegmentList.Read(Catalogs.Fixture(file), new Doubts())
            .Select(each => (Math.Round(each.StartGps, 3), Math.Round(each.EndGps, 3))));

    [Theory]
    [InlineData("10 20 10\n30.5 40 9.5\n")]
    [InlineData("# seg start stop duration\n0\t10\t20\t10\n1\t30.5\t40\t9.5")]
    [InlineData("start,end,ifo\n10,20,H1\n\n30.5,40,H1\n")]
    [InlineData("Segments 2015 2024\n10 20 10\n30.5 40 9.5\n")]
    [InlineData("Live time\nEnd;Start\n20;10\n40;30,5\n")]
    [InlineData("[[10, 20], [30.5, 40]]")]
    [InlineData("""{"name": "READY", "known": [[0, 50]], "active": [[10, 20], [30.5, 40]]}""")]
    [InlineData("""{"id": "H1_DATA", "start": 0, "end": 50, "segments": [[10, 20], [30.5, 40]]}""")]
    [InlineData("""{"next": null, "results": [{"start": 10, "stop": 20}, {"start": 30.5, "stop": 40}]}""")]
    [InlineData("start,end\n1980-01-06T00:00:10,1980-01-06T00:00:20\n1980-01-06T00:00:30.5,1980-01-06T00:00:40\n")]
    public void Segment_lists_are_read_in_their_usual_forms(string text) =>
        Assert.Equal([new Segment(10, 20), new Segment(30.5, 40)], Parse(text));

    [Fact]
    public void A_row_that_spells_the_numbers_of_its_columns_is_still_a_row() =>
        Assert.Equal([new Segment(1, 2), new Segment(10, 30)], Parse("1 2\n10 30\n"));

    [Theory]
    [InlineData("1000 20\n", "before the segment's start")]
    [InlineData("10 20 500\n", "is not the end less the start")]
    [InlineData("10 20\n30\n", "line 2")]
    [InlineData("nothing\n", "no rows of numbers")]
    [InlineData("12380O0000 1250000000\n1250200000 1262000000\n", "line 1:")]
    [InlineData("l238000000 1250000000 12000000\n1250200000 1262000000 11800000\n", "line 1:")]
    [InlineData("1238000000-1250000000\n1250200000 1262000000\n", "line 1:")]
    [InlineData("start,end\nnan,1250000000\n1250200000,1262000000\n", "line 2:")]
    [InlineData("""{"known": [[0, 50]], "active": []}""", "lists no segment")]
    [InlineData("""{"known": [[0, 50]]}""", "no list of segments")]
    [InlineData("""{"active": [[0, 50]], "metadata": {"active_indicates_ifo_badness": true}}""", "is a veto")]
    [InlineData("""{"next": "https://example.org/2", "results": [{"start": 10, "stop": 20}]}""", "only part")]
    [InlineData("start end segment_def_id\n10 20 0\n15 30 1\n", "several flags")]
    public void A_doubtful_segment_list_is_refused(string text, string cause) =>
        Expect.Refusal(cause, () => Parse(text));

    [Fact]
    public void Any_segment_list_is_read_or_refused() => Property.ReadsOrRefuses(
        Property.Mangled("# start end duration\n1000 1020 20\n1030.5 1040 9.5\n").Cases(4000),
        text => Assert.True(new LiveTime(Parse(text)).Seconds >= 0));

    [Fact]
    public void Overlapping_segments_count_once()
    {
        var live = new LiveTime([new(30, 40), new(0, 10), new(5, 12)]);

        Assert.Equal((22, 12, 17), (live.Seconds, live.SecondsBefore(20), live.SecondsBefore(35)));
    }

    [Theory]
    [InlineData("start,end\n58575,58576.5\n")]
    [InlineData("2458575.5 2458577\n")]
    public void A_list_of_days_is_not_taken_for_seconds(string text) =>
        Assert.Equal([new Segment(1238198418, 1238328018)], Parse(text));

    [Theory]
    [InlineData("ifo,start,end\nH1,10,20\nL1,15,30\n", "ifo")]
    [InlineData("H1 10 20\nL1 15 30\n", "1")]
    [InlineData("where,start,end\nH1,10,20\nV1,15,30\n", "where")]
    [InlineData("start,end,usable\n10,20,1\n25,30,0\n35,40,1\n", "usable")]
    [InlineData("start,end,doing\n10,20,science\n25,30,repairs\n35,40,science\n", "doing")]
    public void Segments_of_several_detectors_or_kinds_get_a_warning(string text, string column) =>
        Assert.Contains($"differ in '{column}'", Assert.Single(WarningsOf(text)));

    [Theory]
    [InlineData("0 10 20 10\n1 25 30 5\n")]
    [InlineData("ifo,start,end,duration,id\nH1,10,11,1,a\nH1,25,25,0,b\nH1,35,36,1,c\n")]
    [InlineData("start,end,run,n_events\n10,20,O3a,1\n25,30,O3a,0\n35,40,O3b,1\n")]
    public void An_index_a_duration_a_run_or_a_count_gets_none(string text) => Assert.Empty(WarningsOf(text));

    private static List<string> WarningsOf(string text)
    {
        var doubts = new Doubts();
        SegmentList.Parse(text, "list", doubts);
        return doubts.Warnings;
    }

    private static List<Segment> Parse(string text) => SegmentList.Parse(text, "list", new Doubts());
}
