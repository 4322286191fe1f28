using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>Each time here is the first of the made-up events, as Astropy gives it in that scale.</summary>
public sealed class TimeScaleTests
{
    /// <summary>TDB, and so TCB, is taken without its yearly swing of 1.7 ms.</summary>
    private const double ToleranceSeconds = 3e-3;

    [Theory]
    [InlineData("MJD-origin", "TT", "d", "58575.36633604167")]
    [InlineData("MJD-origin", "TCG", "d", "58575.36634679623")]
    [InlineData("MJD-origin", "GPS", "d", "58575.365743634255")]
    [InlineData("JD-origin", "UTC", "d", "2458575.865535301")]
    [InlineData("0", "TT", "d", "2458575.8663360416")]
    [InlineData("2455197.5", "TCB", "d", "3378.3665753281757")]
    [InlineData("2455197.5", "TCB", "s", "291890872.1083544")]
    [InlineData("2455197.5", "TT", "s", "291890851.434")]
    [InlineData("2444244.5", "GPS", "s", "1238230000.25")]
    [InlineData(null, "TT", "yr", "2019.2494629323523")]
    [InlineData(null, "TAI", "", "2019-04-02T08:46:59.250")]
    [InlineData(null, "TCB", "", "2019-04-02T08:47:52.108")]
    public void A_VOTable_says_by_its_TIMESYS_what_its_times_count(string? origin, string scale, string unit, string time) =>
        AssertFirstEvent(Read($"""
            <VOTABLE><RESOURCE>
            <TIMESYS ID="frame" timescale="{scale}" {(origin is null ? "" : $"timeorigin='{origin}'")} refposition="GEOCENTER"/>
            <TABLE><FIELD name="time" datatype="char" arraysize="*" unit="{unit}" ref="frame"/>
            <FIELD name="distance" datatype="double" unit="Mpc"/>
            <DATA><TABLEDATA><TR><TD>{time}</TD><TD>500</TD></TR></TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>
            """));

    [Theory]
    [InlineData("# TIMESYS = 'TT(TAI)' / the scale\nmjd", "58575.36633604167")]
    [InlineData("#timesys: tdb\nmjd", "58575.36633604167")]
    [InlineData("# TIMESYS=TT\n# MJDREFI=55197\n# MJDREFF=0.0\ntime", "291890851.434")]
    [InlineData("# All times are in TCB\ntime", "2019-04-02T08:47:52.108")]
    [InlineData("# TIMESYS = TT\ntime", "2019-04-02T08:46:22.250Z")]
    [InlineData("# TIMESYS: UTC.\ntime", "2019-04-02T08:46:22.250")]
    [InlineData("time (decimal year TT)", "2019.250318728881")]
    public void A_text_table_says_it_in_a_comment_or_a_heading(string header, string time) =>
        AssertFirstEvent(Read($"{header},distance\n{time},500\n"));

    [Fact]
    public void Julian_years_are_not_the_calendars()
    {
        AssertFirstEvent(Read("time (jyear TT),distance\n2019.2494629323523,500\n"));
        AssertFirstEvent(
            Read("time,distance\n2019.2494607400436,500\n", Options with { TimeFormat = TimeFormats.Parse("jyear") }));
    }

    [Fact]
    public void A_scale_that_is_not_known_gets_a_warning()
    {
        Observation catalog = Read("# TIMESYS = LOCAL\nmjd,distance\n58575.3655353,500\n");

        Assert.Contains("'LOCAL'", Assert.Single(catalog.Warnings));
    }

    private static void AssertFirstEvent(Observation catalog)
    {
        Assert.Equal(TimesGps[0], Assert.Single(catalog.Events()).TimeGps, ToleranceSeconds);
        Assert.Empty(catalog.Warnings);
    }
}
