using PehStream.Formats.Strain;
using PehStream.Tests.Frames;
using static PehStream.Tests.PlainStrain.PlainFiles;

namespace PehStream.Tests.PlainStrain;

/// <summary>The rate, the start and the holes that a column of times gives.</summary>
public sealed class TimeColumnTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("F6", 4096, 1.0 / 4096)]
    [InlineData("F6", 6144, 0.3)]
    [InlineData("F4", 4096, 0.25)]
    [InlineData("F3", 1024, 0.3)]
    [InlineData("F3", 4096, 1001.0 / 4096)]
    [InlineData("F3", 16_384, 0)]
    public void Rounded_times_give_the_true_rate_and_start(string format, int rateHz, double fraction)
    {
        List<string> rows = Rows($"{{0:{format}}},{{1}}", 70_000, StartGps + fraction, rateHz);

        Assert.Equal(new StrainHeader(Ifo: null, StartGps + fraction, rateHz, 70_000), Assert.Single(Read(Write(rows))).Header);
    }

    [Theory]
    [InlineData("F6", 1)]
    [InlineData("F6", 3000)]
    [InlineData("F3", 100)]
    public void Missing_rows_are_a_gap_and_move_nothing(string format, int missing)
    {
        List<string> rows = Rows($"{{0:{format}}},{{1}}", 8192);
        rows.RemoveRange(1000, missing);
        double[] expected = StrainRamp(8192);
        expected.AsSpan(1000, missing).Fill(double.NaN);
        using var timeline = new StrainTimeline(StartGps);
        double[] strain = new double[8192];

        Read(Write(rows)).ForEach(timeline.Add);
        timeline.Read(5000, strain.AsSpan(5000));
        timeline.Read(0, strain.AsSpan(0, 5000));

        Assert.Equal(expected, strain);
    }

    [Fact]
    public void A_missing_row_that_rounding_hides_is_refused()
    {
        List<string> rows = Rows("{0:F3},{1}", 8192, rateHz: 4096);
        rows.RemoveAt(4000);

        Expect.Refusal("out of step with 4096 Hz", () => Read(Write(rows)));
    }

    [Theory]
    [InlineData("1126259446.25", "line 514: the time goes back")]
    [InlineData("1126259446.5", "line 514: the time 1126259446.5 repeats")]
    [InlineData("nan", "line 514: the time is missing")]
    public void A_bad_time_is_refused_with_its_line(string time, string cause)
    {
        List<string> rows = Rows("{0},{1}");
        rows.Insert(513, $"{time},1e-21");

        Expect.Refusal(cause, () => Read(Write(rows)));
    }

    [Theory]
    [InlineData(1000, "has 1000 samples a second")]
    [InlineData(4100, "out of step with 4096 Hz")]
    public void Another_rate_is_not_taken_for_the_nearest_that_can_be_searched(int rateHz, string cause) =>
        Expect.Refusal(cause, () => Read(Write(Rows("{0:F6},{1}", 8192, rateHz: rateHz))));

    [Theory]
    [InlineData(0)]
    [InlineData(-16)]
    public void Times_that_are_not_GPS_are_placed_by_the_given_start(double first)
    {
        StrainStretch stretch = Assert.Single(Read(Write(Rows("{0},{1}", start: first)), startGps: StartGps + 0.5));

        Assert.Equal(new StrainHeader(Ifo: null, StartGps + 0.5, RateHz, 2048), stretch.Header);
        Assert.Equal(StrainRamp(2048), stretch.ReadAll());
    }

    private string Write(List<string> rows) => _folder.Write("a.csv", Text(rows));
}
