using MathNet.Numerics.Distributions;
using PehStream.Core.Results;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

public sealed class DuplicateTests
{
    private static readonly string Release = Table("name,gps,distance", i => $"{Names[i]},{TimesGps[i]},{DistancesMpc[i]}");

    [Theory]
    [InlineData("_old", 0.9)]
    [InlineData("", 0.0)]
    [InlineData("", 18.0)]
    public void Of_an_event_in_two_releases_the_later_row_counts(string renaming, double shiftSeconds)
    {
        string earlier =
            Table("name,gps,distance", i => $"{Names[i]}{renaming},{TimesGps[i] + shiftSeconds},{DistancesMpc[i] + 20}");

        Observation catalog = Read(earlier + Release);

        AssertTimes(catalog);
        AssertSizes(catalog);
        Assert.Equal((12, 6), (catalog.Rows!.Read, catalog.Rows.Duplicate));
        Assert.Contains("6 row(s) are dropped as duplicates", Assert.Single(catalog.Warnings));
    }

    [Fact]
    public void Of_the_parts_of_a_burst_the_brightest_counts() => AssertSizes(Read(Table(
        "gps,flux", i => $"{TimesGps[i] - 0.004},10\n{TimesGps[i]},{DistancesMpc[i]}\n{TimesGps[i] + 0.003},20")));

    [Theory]
    [InlineData("PS190402b", 30)]
    [InlineData("PS190402a", 3600)]
    public void Two_events_that_merely_come_close_stay_two(string name, int apartSeconds)
    {
        Observation catalog = Read($"{Release}{name},{1238230000 + apartSeconds},300\n");

        Assert.Equal(7, catalog.Events().Count);
        Assert.Empty(catalog.Warnings);
    }

    [Fact]
    public void Close_pairs_that_cannot_be_joined_for_sure_get_a_warning_until_the_user_decides()
    {
        string text = Table("gps,distance", i => $"{TimesGps[i] - 40},900\n{TimesGps[i]},{DistancesMpc[i]}");

        Observation joined = Read(text, Options with { DuplicateSeconds = 60 });
        Observation kept = Read(text, Options with { DuplicateSeconds = 0 });

        Assert.Contains("6 events come within 100 s", Assert.Single(Read(text).Warnings));
        AssertSizes(joined);
        Assert.Equal(12, kept.Events().Count);
        Assert.Empty(joined.Warnings.Concat(kept.Warnings));
    }

    [Fact]
    public void Names_that_come_again_later_with_the_same_sizes_get_a_warning() => Assert.Contains(
        "6 row(s) repeat the name of another",
        Assert.Single(
            Read(Release + Table("name,gps,distance", i => $"{Names[i]},{TimesGps[i] + 1e5},{DistancesMpc[i]}")).Warnings));

    [Theory]
    [InlineData("FRB20121102A")]
    [InlineData("TBD")]
    public void Rows_of_one_name_and_one_version_are_not_versions_of_each_other(string name) =>
        AssertSizes(Read(Table("tns_name,version,gps,distance", i => $"{name},v1,{TimesGps[i]},{DistancesMpc[i]}")));

    [Fact]
    public void With_whole_days_only_a_row_that_is_repeated_whole_is_dropped()
    {
        Observation catalog = Read("name,date,flux\nA,2019-04-02,5\nA,2019-04-02,5\nA,2019-04-02,7\nB,2019-04-09,6\n");

        Assert.Equal([5, 7, 6], catalog.Events().Select(each => each.Value));
        Assert.Contains(catalog.Warnings, warning => warning.Contains("1 row(s) repeat the name"));
    }

    [Theory]
    [InlineData(1.0, 3)]
    [InlineData(3000.0, 0)]
    [InlineData(1e5, 1)]
    public void Events_at_random_times_are_left_alone_however_dense_or_rounded(double meanGapSeconds, int decimals)
    {
        var random = new Random(17);
        double gps = 1e9;
        IEnumerable<double> timesGps =
            Enumerable.Range(0, 3000).Select(_ => gps += Exponential.Sample(random, 1 / meanGapSeconds));

        Observation catalog = Read($"gps,flux\n{string.Concat(timesGps.Select(each => $"{Math.Round(each, decimals)},5\n"))}");

        Assert.Equal(3000, catalog.Events().Count);
        Assert.Empty(catalog.Warnings);
    }
}
