using MathNet.Numerics.Distributions;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Inference;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>The live time and the limit of completeness, where a table does not give them or does not fill them.</summary>
public sealed class LiveTimeTests : IDisposable
{
    private const double Year = 365.25 * 86_400;

    private readonly TempFolder _folder = new();
    private readonly Fitter _fitter = new(new Settings(), threads: 1);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("distance")]
    [InlineData("flux")]
    public void The_event_that_starts_the_live_time_is_listed_but_not_counted(string column)
    {
        string whole = Table($"gps,{column}", i => $"{TimesGps[i]},{DistancesMpc[i]}");
        string withoutFirst = whole.Replace("1238230000.25,750\n", "");
        FitOptions limits = column == "flux" ? new() { MinBrightness = 100 } : new() { MaxDistanceMpc = 1000 };

        FitResult fit = _fitter.Fit(Read(whole), limits);
        FitResult expected = _fitter.Fit(Read(withoutFirst, Options with { StartGps = TimesGps[0] }), limits);

        static IEnumerable<double> Figures(FitResult result) =>
            [.. result.Estimates.Select(each => each.R0.Median), .. result.PowerLaws.Select(each => each.Fit.RateHz.Median)];
        Assert.NotEmpty(Figures(fit));
        Assert.Equal(Figures(expected), Figures(fit));
        Assert.Equal((6, 750), (fit.Events, fit.Records[0].Value));
    }

    [Fact]
    public void A_duration_counts_every_event_and_gives_the_first_its_wait()
    {
        Observation catalog = Read(Table("gps,distance", i => $"{TimesGps[i]},500"), Options with { DurationSeconds = 2.8e7 });

        FitResult fit = _fitter.Fit(catalog, new FitOptions { MaxDistanceMpc = 1000, Methods = [FitMethod.Counts] });

        Assert.Equal((2.8e7, 4e6), (catalog.LiveTime.Seconds, catalog.LiveTime.SecondsBefore(TimesGps[0])));
        Assert.Equal(6, Assert.Single(fit.Estimates).Events);
    }

    [Fact]
    public void Without_a_limit_it_does_not_matter_when_a_far_event_came()
    {
        string events = Table("gps,distance", i => $"{TimesGps[i]},{DistancesMpc[i]}");
        TableOptions live = Options with { StartGps = 1238000000, DurationSeconds = 2.4e7 };

        FitResult first = _fitter.Fit(Read($"{events}1238100000,6000\n", live), new FitOptions());
        FitResult last = _fitter.Fit(Read($"{events}1261900000,6000\n", live), new FitOptions());

        Assert.Equal(last.Best!.R0, first.Best!.R0);
        Assert.Contains("complete out to 625 Mpc", Assert.Single(first.Warnings));
    }

    [Fact]
    public void With_neither_a_limit_nor_a_live_time_the_interval_still_covers_the_rate()
    {
        // Within 3 Mpc space is Euclidean, so these distances owe nothing to the fit's cosmology.
        const int Catalogs = 1000;
        const double MeanEvents = 100;
        double truth = MeanEvents / (4 * Math.PI / 3 * Math.Pow(0.003, 3));
        var random = new Random(5);
        var options = new FitOptions { Models = [StarFormation.Constant] };
        string Row(int _) => $"{1e9 + (Year * random.NextDouble())},{3 * Math.Cbrt(random.NextDouble())}\n";

        int covering = Enumerable.Range(0, Catalogs)
            .Select(_ => $"gps,distance\n{string.Concat(Enumerable.Range(0, Poisson.Sample(random, MeanEvents)).Select(Row))}")
            .Count(text => _fitter.Fit(Read(text), options).Best!.R0 is var r0 && r0.Low < truth && truth < r0.High);

        Expect.Near(0.9 * Catalogs, covering, Math.Sqrt(0.9 * 0.1 * Catalogs));
    }

    [Theory]
    [InlineData("950000000 1262000000", "92% of the live time", "before the first event")]
    [InlineData("1238000000 1400000000", "85% of the live time", "after the last, at 2019-12-26")]
    public void Segments_that_the_catalog_does_not_fill_get_a_warning(string segments, string share, string where)
    {
        TableOptions options = Options with { SegmentFiles = [_folder.Write("live.txt", segments)] };

        string warning = Assert.Single(Read(Table("gps,distance", i => $"{TimesGps[i]},500"), options).Warnings);

        Assert.StartsWith(share, warning);
        Assert.Contains(where, warning);
    }

    [Fact]
    public void So_does_an_event_that_stretches_an_assumed_live_time() => Assert.Contains(
        "between the events at 1983-12-09",
        Assert.Single(Read(Table("gps,distance\n123823000,500", i => $"{TimesGps[i]},500")).Warnings));

    [Fact]
    public void A_sound_catalog_seldom_gets_that_warning()
    {
        var random = new Random(3);
        TableOptions live = Options with { StartGps = 1e9, DurationSeconds = Year };
        string Drawn(int _) =>
            $"gps,distance\n{string.Concat(Enumerable.Range(0, 15).Select(_ => $"{1e9 + (Year * random.NextDouble())},500\n"))}";

        Expect.Poisson(8000 / 200, Enumerable.Range(0, 8000).Select(Drawn).Count(text => Read(text, live).Warnings.Count > 0));
    }

    [Theory]
    [InlineData("gps>2019-05-01", true)]
    [InlineData("gps>1240000000", true)]
    [InlineData("distance<700", false)]
    public void A_condition_on_times_that_leaves_the_live_time_uncut_gets_a_warning(string condition, bool warns)
    {
        TableOptions options = Options with { StartGps = 1238000000, DurationSeconds = 2.4e7, Conditions = [condition] };

        Observation catalog = Read(Table("gps,distance", i => $"{TimesGps[i]},{DistancesMpc[i]}"), options);

        Assert.Equal(warns, catalog.Warnings.Any(each => each.Contains("their live time still counts")));
    }

    [Fact]
    public void Whole_days_are_too_coarse_for_segments()
    {
        TableOptions options = Options with { SegmentFiles = [_folder.Write("live.txt", "1238220000 1240000000")] };

        Assert.Contains("too coarse", Assert.Single(Read("date,distance\n2019-04-02,500\n2019-04-09,400\n", options).Warnings));
    }
}
