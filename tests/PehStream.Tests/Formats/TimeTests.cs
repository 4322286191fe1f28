using CsCheck;
using PehStream.Formats.Time;

namespace PehStream.Tests.Formats;

public sealed class TimeTests
{
    [Theory]
    [InlineData("120d", 10_616_832_000)]
    [InlineData(" 1.5 Hours ", 5_529_600)]
    [InlineData("0.7d", 61_931_520)]
    [InlineData("4.35h", 16_035_840)]
    [InlineData("1e3", 1_024_000L)]
    [InlineData("0s", null)]
    [InlineData("-5s", null)]
    [InlineData("1,5h", null)]
    [InlineData("3 weeks", null)]
    [InlineData("NaN", null)]
    [InlineData("1001y", null)]
    public void Durations_keep_their_last_sample(string text, object? samples) =>
        Assert.Equal(samples is null ? null : Convert.ToInt64(samples, null), Durations.ParseSamples(text));

    [Fact]
    public void Any_duration_is_written_so_that_it_reads_back() =>
        Assert.All(Gen.Long[1, 30_000_000_000_000].Cases(2000), samples =>
            Assert.Equal(samples, Durations.ParseSamples(Durations.Exact(samples))));

    [Fact]
    public void Any_text_is_a_duration_within_the_limits_or_none() =>
        Assert.All(Property.Mangled("120.5 days").Cases(5000), text =>
            Assert.InRange(Durations.ParseSamples(text) ?? 1, 1, 32_315_000_000_000));

    [Theory]
    [InlineData("1980-01-06", 0)]
    [InlineData("2015-09-14 09:50:45.4", 1126259462.4)]
    [InlineData("2015-09-14T11:50:45.4+02:00", 1126259462.4)]
    [InlineData("2016-12-31T23:59:59Z", 1167264016)]
    [InlineData("2016-12-31T23:59:60Z", 1167264017)]
    [InlineData("2017-01-01T00:00:00Z", 1167264018)]
    [InlineData("20150914T095045.4", 1126259462.4)]
    [InlineData("14 September 2015 09:50:45.4", 1126259462.4)]
    [InlineData("2015-SEP-14 09:50:45.4", 1126259462.4)]
    [InlineData("Sep 14, 2015, 09:50:45.4 UTC", 1126259462.4)]
    public void UTC_becomes_GPS_with_leap_seconds(string utc, double gps) =>
        Assert.Equal(gps, UtcText.Parse(utc)!.Value.Gps, 1e-6);

    [Theory]
    [InlineData("2015-12-31T23:59:60Z")]
    [InlineData("2015-02-29")]
    [InlineData("01/02/2015")]
    public void Impossible_and_ambiguous_dates_are_no_times(string utc) => Assert.Null(UtcText.Parse(utc));

    [Theory]
    [InlineData(1167264016.9, "2016-12-31 23:59:59")]
    [InlineData(1167264017, "2016-12-31 23:59:60")]
    [InlineData(1167264017.9, "2016-12-31 23:59:60")]
    [InlineData(1167264018, "2017-01-01 00:00:00")]
    public void A_leap_second_is_shown_as_second_60(double gps, string utc) => Assert.Equal(utc, GpsTime.ToUtcText(gps));

    [FactNeeding(Need.Python)]
    public async Task Every_half_year_agrees_with_Astropy()
    {
        string script = "from astropy.time import Time; from astropy.utils import iers; iers.conf.auto_download = False\n"
            + "for mjd in range(44300, 60000, 91): print(Time(mjd + 0.25, format='mjd').gps)";
        string[] lines = (await Python.RunAsync("-c", script)).Trim().Split('\n');

        Assert.Equal(173, lines.Length);
        Assert.All(lines, (line, i) => Assert.Equal(double.Parse(line, null), GpsTime.FromMjd(44300.25 + (91 * i)), 1e-4));
    }
}
