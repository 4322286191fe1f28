using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>Times that a table gives in two columns.</summary>
public sealed class TimeOfDayTests
{
    private const string Repeater = "FRB20121102A";

    [Theory]
    [InlineData("trigger_date", "trigger_time")]
    [InlineData("Date (UTC)", "Time (UTC)")]
    [InlineData("discovery_date", "discovery_time")]
    [InlineData("DATE-OBS", "TIME-OBS")]
    [InlineData("date", "arrival_time")]
    [InlineData("date", "T0_UT")]
    public void A_date_and_its_own_time_are_joined_whatever_else_holds_times_or_days(string date, string time) =>
        AssertTimes(Read(Table(
            $"name,{date},exptime,{time},distance", i => $"{Repeater},{Utc(i):yyyy-MM-dd},30:00,{Utc(i):HH:mm:ss.fff},500")));

    [Fact]
    public void A_whole_MJD_gives_the_day() => AssertTimes(
        Read(Table("mjd,time,distance", i => $"{(int)MjdOf(i)},{Utc(i):HH:mm:ss.fff},500")));

    [Fact]
    public void A_rounded_MJD_gives_way_to_the_names_and_one_far_from_them_gets_a_warning()
    {
        Observation Named(Func<int, string> name) => Read(Table(
            "name,mjd,last_update,time,distance",
            i => $"{name(i)},{Math.Round(MjdOf(i))},2024-01-01,{Utc(i):HH:mm:ss.fff},{DistancesMpc[i]}"));

        AssertTimes(Named(i => Names[i]));
        Assert.Empty(Named(i => Names[i]).Warnings);
        Assert.Contains(Named(_ => Repeater).Warnings, warning => warning.Contains("and not from 'mjd'"));
    }

    [Fact]
    public void A_label_is_no_week() => Assert.Equal(
        100, Read("week,gps,distance\nw1,100,500\n", Options with { TimeFormat = TimeFormat.Gps }).Events()[0].TimeGps);

    [Theory]
    [InlineData("exposure_time")]
    [InlineData("response_time")]
    public void A_duration_is_no_time_of_day(string name) => Assert.Equal(
        Read(Table("date,distance", i => $"{Utc(i):yyyy-MM-dd},500")).Events(),
        Read(Table($"date,{name},distance", i => $"{Utc(i):yyyy-MM-dd},{10 * i}:30,500")).Events());

    [Fact]
    public void A_local_time_of_day_gets_a_warning()
    {
        Observation catalog = Read(Table("date,time_local,distance", i => $"{Utc(i):yyyy-MM-dd},{Utc(i):HH:mm:ss},500"));

        Assert.Contains("'time_local' are read as UTC", Assert.Single(catalog.Warnings));
    }

    [Fact]
    public void A_day_from_a_name_gets_a_warning_if_a_column_of_dates_was_passed_over()
    {
        string Dated(Func<int, string> name) =>
            Table("name,burst date,time,distance", i => $"{name(i)},{Utc(i):dd-MMM-yy},{Utc(i):HH:mm:ss},500");

        Assert.Contains("and not from 'burst date'", Assert.Single(Read(Dated(i => Names[i])).Warnings));
        Expect.Refusal("no date that can be read", () => Read(Dated(i => $"c{i}")));
    }

    [Theory]
    [InlineData("gps_week")]
    [InlineData("week")]
    [InlineData("Week number")]
    public void Seconds_of_a_week_take_their_week(string week) => AssertTimes(
        Read(Table($"{week},gps_seconds,distance", i => $"{(int)(TimesGps[i] / 604_800)},{TimesGps[i] % 604_800},500")));

    [Fact]
    public void Parquets_own_types_of_date_and_time_are_joined()
    {
        byte[] bytes = File.ReadAllBytes(Fixture("date-and-time.parquet"));

        Assert.All(
            ["time", "time_ms", "time_ns"], column => AssertTimes(Read(bytes, Options with { TimeColumn = column })));
    }

    [Theory]
    [InlineData("""{"columns": ["distance"], "index": [1554194782250, 1558264782500], "data": [[750], [500]]}""")]
    [InlineData("""{"distance": {"1554194782250": 750, "1558264782500": 500}, "snr": {"1554194782250": 9}}""")]
    public void An_index_of_pandas_is_the_column_key(string json) => Assert.Equal(
        TimesGps[..2],
        Read(json, Options with { TimeColumn = "key", TimeFormat = TimeFormat.Unix }).Events().Select(each => each.TimeGps));

    private static double MjdOf(int i) => (Utc(i) - new DateTime(1858, 11, 17)).TotalDays;

    /// <summary>GPS time is 18 leap seconds ahead.</summary>
    private static DateTime Utc(int i) => new DateTime(1980, 1, 6).AddSeconds(TimesGps[i] - 18);
}
