using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>
/// What a table's times are taken to be. Each clock is worked out here from Unix time, which is 18 leap seconds behind.
/// </summary>
public sealed class ClockTests
{
    private const double Day = 86_400;

    [Theory]
    [InlineData("unix_time", "unix")]
    [InlineData("time (POSIX)", "unix")]
    [InlineData("t_mjd", "mjd")]
    [InlineData("time", "mjd")]
    [InlineData("time", "jd")]
    [InlineData("TJD", "tjd")]
    [InlineData("time (JD-2450000)", "jd-2450000")]
    [InlineData("time [yr]", "year")]
    [InlineData("time (seconds since 2001-01-01)", "fermi")]
    [InlineData("mjd_tt", "mjd-tt")]
    [InlineData("gps [d]", "gps-days")]
    [InlineData("time (cxcsec)", "chandra")]
    [InlineData("# time: converted from Unix to GPS\ntime", "gps")]
    [InlineData("time,distance\nMJD", "mjd")]
    [InlineData("# times are Unix seconds\ntime", "unix")]
    [InlineData("# time_format = unix\n# made at GPS time 1400000000\ntime", "unix")]
    public void What_a_table_says_of_its_times_is_used(string header, string clock)
    {
        string text = On(clock, header);
        TableOptions options = header == "mjd_tt" ? Options with { TimeColumn = header } : Options;

        Assert.All([text, text.ToUpperInvariant(), text.ToLowerInvariant()], spelt =>
        {
            AssertTimes(Read(spelt, options));
            Assert.Empty(Read(spelt, options).Warnings);
        });
    }

    [Theory]
    [InlineData("unix")]
    [InlineData("unix-ms")]
    [InlineData("unix_ns")]
    [InlineData("jd")]
    [InlineData("tjd")]
    [InlineData("decimalyear")]
    [InlineData("yyyymmdd")]
    [InlineData("swift")]
    [InlineData("excel")]
    public void The_user_or_the_names_of_the_events_can_tell_the_clock(string clock)
    {
        Observation given = Read(On(clock, "time"), Options with { TimeFormat = TimeFormats.Parse(clock) });
        Observation named = Read(Table("name,time,distance", i => $"{Names[i]},{ValueOn(clock, i)},{DistancesMpc[i]}"));

        Assert.All([given, named], catalog => AssertTimes(catalog));
        Assert.Empty(given.Warnings.Concat(named.Warnings));
    }

    [Theory]
    [InlineData("unix", "Unix seconds")]
    [InlineData("unix-ms", "Unix milliseconds")]
    [InlineData("year", "decimal years")]
    [InlineData("yyyymmdd", "YYYYMMDD")]
    public void The_only_clock_that_makes_sense_is_taken_with_a_warning(string clock, string name)
    {
        Observation catalog = Read(On(clock, "time"));

        AssertTimes(catalog);
        Assert.Contains($"read as {name}", Assert.Single(catalog.Warnings));
    }

    [Theory]
    [InlineData("time", "tjd", "days or seconds from some start")]
    [InlineData("time (s)", "sod", "seconds of the day")]
    [InlineData("time", "excel", "a spreadsheet's day number")]
    [InlineData("gps", "mjd", "looks like a date on another clock")]
    [InlineData("gps", "year", "looks like a date on another clock")]
    [InlineData("timestamp", "gps", "could be GPS seconds, Unix seconds")]
    public void Times_that_could_be_on_two_clocks_are_asked_about(string header, string clock, string cause)
    {
        Expect.Refusal(cause, () => Read(On(clock, header)));
        Expect.Refusal(cause, () => Read(On(clock, header), Options with { DurationSeconds = 300 * Day }));
    }

    [Theory]
    [InlineData("gps", "unix", "in the future")]
    [InlineData("time", "fermi", "a mission's own seconds")]
    [InlineData("mjd", "tjd", "before any survey")]
    [InlineData("time [d]", "tjd", "days from an unknown start")]
    public void An_unlikely_result_gets_a_warning(string header, string clock, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(On(clock, header)).Warnings));

    [Fact]
    public void Times_that_disagree_with_the_names_are_not_taken_in_silence()
    {
        string Named(string column, double shift) =>
            Table($"name,{column},distance", i => $"{Names[i]},{TimesGps[i] - shift},500");

        Assert.Contains("'name' has other dates", Assert.Single(Read(Named("gps", 5e8)).Warnings));
        Assert.Contains("'name' has other dates", Assert.Single(Read(Named("time", 5e8)).Warnings));
        Expect.Refusal("on no known clock", () => Read(Named("timestamp", 5e8)));
    }

    [Fact]
    public void A_time_of_day_takes_its_day_from_a_date_or_a_name()
    {
        DateTime Utc(int i) => DateTime.UnixEpoch.AddSeconds(ValueOn("unix", i));
        TableOptions seconds = Options with { TimeFormat = TimeFormat.Sod };

        AssertTimes(Read(Table("date,time,distance", i => $"{Utc(i):yyyyMMdd},{Utc(i):HH:mm:ss.fff},500")));
        AssertTimes(Read(Table("name,time,distance", i => $"{Names[i]},{ValueOn("sod", i)},500"), seconds));
        AssertTimes(Read(Table("Obs.date,Obs.time,distance", i => $"{Utc(i):yyyy-MM-dd},{Utc(i):HH:mm:ss.fff},500")));
        AssertTimes(Read(Table("mjd,ut,distance", i => $"{(int)ValueOn("mjd", i)},{Utc(i):HH:mm:ss.fff},500")));
        Expect.Refusal("has no date", () => Read(On("sod", "time"), seconds));
    }

    [Theory]
    [InlineData("time (PST)", "", 1)]
    [InlineData("# times are JST (UTC+9)\ntime", "", 1)]
    [InlineData("# times are JST (UTC+9)\ntime", "+09:00", 0)]
    public void A_local_time_gets_a_warning_unless_it_has_its_offset(string header, string offset, int warnings) =>
        Assert.Equal(warnings, Read($"{header},distance\n2019-04-02T17:46:22{offset},500\n").Warnings.Count);

    [Theory]
    [InlineData("gps", "gps", "0")]
    [InlineData("time", "gps", "-1")]
    [InlineData("mjd", "mjd", "0.0")]
    [InlineData("unix", "unix", "-99")]
    [InlineData("gps", "gps", "9999999999")]
    public void A_placeholder_among_real_times_is_a_missing_one(string header, string clock, string placeholder)
    {
        Observation catalog = Read($"{On(clock, header)}{placeholder},300\n");

        AssertTimes(catalog);
        Assert.Equal(1, catalog.Rows!.NoValue);
        Assert.Contains(catalog.Notes, note => note.Contains("line 8 is taken as missing"));
    }

    [Theory]
    [InlineData("1970-01-01T00:00:00Z")]
    [InlineData("0000-00-00")]
    [InlineData("-1")]
    public void So_is_the_date_that_a_zero_becomes(string placeholder) =>
        Assert.Equal(2, Read($"utc,distance\n2019-04-02,500\n{placeholder},300\n2019-05-02,400\n").Events().Count);

    [Fact]
    public void A_time_on_another_clock_than_the_rest_is_refused() =>
        Expect.Refusal("line 8: '58700.5' in column 'gps' is in 1980", () => Read($"{On("gps", "gps")}58700.5,300\n"));

    [Theory]
    [InlineData(0.0, 3e7)]
    [InlineData(null, 3e7)]
    [InlineData(0.0, null)]
    public void A_simulation_counts_from_zero(double? startGps, double? seconds)
    {
        string text = Table("name,time,distance", i => $"{Names[i]},{TimesGps[i] - TimesGps[0]},500");

        Observation catalog = Read(text, Options with { StartGps = startGps, DurationSeconds = seconds });

        Assert.Equal(TimesGps.Select(gps => gps - TimesGps[0]), catalog.Events().Select(each => each.TimeGps));
        Assert.Empty(catalog.Warnings);
    }

    [Theory]
    [InlineData("time>=2019-07-08", 4)]
    [InlineData("time>2019-07-08", 3)]
    [InlineData("time<=2019-07-08", 3)]
    [InlineData("time=2019-07-08", 1)]
    [InlineData("time!=2019-07-08", 5)]
    [InlineData("time<2019-07-08T05:46:22", 2)]
    [InlineData("released<2020-03-01", 2)]
    [InlineData("released>=20200301", 4)]
    [InlineData("catalog=gwtc-odd", 3)]
    public void A_condition_compares_dates_with_any_column_of_times(string condition, int events)
    {
        string text = Table(
            "time,distance,released,catalog.shortName",
            i => $"{ValueOn("mjd", i)},500,2020-0{i + 1}-15,GWTC-{(i % 2 == 1 ? "odd" : "even")}");

        Assert.Equal(events, Read(text, Options with { Conditions = [condition] }).Events().Count);
    }

    private static string On(string clock, string header) =>
        Table($"{header},{(header.Contains("distance") ? "Mpc" : "distance")}", i => $"{ValueOn(clock, i)},{DistancesMpc[i]}");

    private static double ValueOn(string clock, int i)
    {
        double unix = TimesGps[i] + 315_964_800 - 18;
        double mjd = (unix / Day) + 40_587;
        DateTime utc = DateTime.UnixEpoch.AddSeconds(unix);
        return clock switch
        {
            "gps" => TimesGps[i],
            "gps-days" => TimesGps[i] / Day,
            "chandra" => unix - 883_612_800 + 69.184,
            "unix" => unix,
            "unix-ms" => 1e3 * unix,
            "unix_ns" => 1e9 * unix,
            "mjd" => mjd,
            "mjd-tt" => mjd + (69.184 / Day),
            "jd" => mjd + 2_400_000.5,
            "jd-2450000" => mjd - 49_999.5,
            "tjd" => mjd - 40_000,
            "excel" => utc.ToOADate(),
            "year" or "decimalyear" => 2019 + ((mjd - 58_484) / 365),
            "yyyymmdd" => 20_190_000 + (100 * utc.Month) + utc.Day + (mjd % 1),
            "fermi" or "swift" => unix - 978_307_200 + 5,
            _ => unix % Day,
        };
    }
}
