using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Pipeline;
using PureHDF;

namespace PehStream.Tests.Bank;

/// <summary>Strain as people have it: filtered, offset, glitched or short.</summary>
public sealed class UntidyStrainTests : IDisposable
{
    private const double MergerSeconds = 20.3;

    private static readonly Binary Heavy = new(39, 32);

    private readonly TempFolder _folder = new();
    private readonly List<string> _notices = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("high-passed", "below about 3", 0.85)]
    [InlineData("band-passed", "above about", 0.8)]
    [InlineData("cut off", "below about 4", 0.75)]
    [InlineData("notched", null, 0.88)]
    public async Task Frequencies_that_were_filtered_away_get_no_weight(string kind, string? notice, double keptShare)
    {
        Func<double, double> gain = kind switch
        {
            "high-passed" => hz => 1 / (1 + Math.Pow(30 / hz, 16)),
            "band-passed" => hz => 1 / (1 + Math.Pow(35 / hz, 8)) / (1 + Math.Pow(hz / 300, 8)),
            "cut off" => hz => hz < 40 ? 0 : 1,
            _ => hz => Math.Abs(hz - 60) < 2 || Math.Abs(hz - 120) < 2 ? 1e-4 : 1,
        };

        double clean = Assert.Single(await SearchAsync("clean", Merger().Samples())).Snr;
        Trigger found = Assert.Single(await SearchAsync("filtered", Merger().Filtered(gain).Samples()));

        AssertIsMerger(found);
        Assert.InRange(found.Snr / clean, keptShare, 1.03);
        Assert.True(
            notice is null ? _notices.Count == 0 : _notices.Exists(each => each.Contains(notice)), string.Join('\n', _notices));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.9)]
    public async Task An_offset_or_a_slow_swing_a_hundred_million_times_the_noise_changes_nothing(double hz)
    {
        double[] clean = Merger().Samples();
        double[] swung = [.. clean.Select((sample, i) => sample + (1e-14 * Math.Cos(Math.Tau * hz * i / StrainFiles.RateHz)))];

        Expect.Relative(
            Assert.Single(await SearchAsync("clean", clean)).Snr, Assert.Single(await SearchAsync("swung", swung)).Snr, 0.01);
    }

    [Theory]
    [InlineData(-6.4, 2000, 0.02)]
    [InlineData(-1.7, 7000, 0.02)]
    [InlineData(1.2, 50_000, 0.005)]
    [InlineData(-4, 3000, 0.2)]
    [InlineData(-17.25, 3000, 0.02)]
    public async Task A_loud_glitch_has_no_echo_and_hides_no_merger(double laterSeconds, double snr, double widthSeconds)
    {
        double glitchSeconds = MergerSeconds + laterSeconds;
        double clean = Assert.Single(await SearchAsync("clean", Merger().Samples())).Snr;

        List<Trigger> triggers =
            await SearchAsync("glitched", Merger().WithGlitch(glitchSeconds, snr, 80, widthSeconds).Samples());

        Trigger found = Assert.Single(triggers, each => Math.Abs(each.TimeGps - StrainFiles.StartGps - glitchSeconds) > 1);
        AssertIsMerger(found);
        Expect.Relative(clean, found.Snr, 0.05);
    }

    [Fact]
    public async Task One_wrong_sample_just_before_a_merger_does_not_hide_it()
    {
        double[] strain = Merger().Samples();
        strain[(int)((MergerSeconds - 0.5) * StrainFiles.RateHz) | 3] += 1e-16;

        Trigger found = Assert.Single(await SearchAsync("run", strain));

        AssertIsMerger(found);
        Assert.InRange(found.Snr, 14, 20);
    }

    [Fact]
    public async Task The_gate_of_a_glitch_does_not_grow_over_a_loud_merger_just_after_it()
    {
        DesignStrain strain = new DesignStrain(32, seed: 1).WithMerger(Heavy, MergerSeconds, snr: 45);

        Trigger found = Assert.Single(await SearchAsync("run", strain.WithGlitch(MergerSeconds - 0.5, 2000).Samples()));

        AssertIsMerger(found);
        Assert.InRange(found.Snr, 38, 47);
    }

    [Fact]
    public async Task Noise_that_is_far_too_loud_for_seconds_is_a_gap()
    {
        DesignStrain strain = Enumerable.Range(0, 20)
            .Aggregate(new DesignStrain(64, seed: 1), (each, i) => each.WithGlitch(30 + (0.25 * i), 1000 + (10 * i)));

        Assert.Empty(await SearchAsync("run", strain.Samples()));

        Assert.Matches(@"A gap from GPS 1200000029\.\d+ to 1200000035\..*far too loud", Assert.Single(_notices));
    }

    [Fact]
    public async Task A_detectors_own_fall_above_100_Hz_is_not_taken_for_the_filter_beyond_it()
    {
        await SearchAsync("run", Merger().Filtered(hz => Math.Sqrt(1 + (200 / hz)) / (1 + Math.Pow(hz / 350, 12))).Samples());

        Assert.Matches(@"filtered above about (2[6-9]|3[0-4])\d Hz", Assert.Single(_notices));
    }

    [Fact]
    public async Task Data_that_were_already_whitened_get_a_warning()
    {
        AsdCurve noise = BuiltInCurves.Of("design");

        await SearchAsync("run", Merger().Filtered(hz => 1 / noise.At(hz)).Samples());

        Assert.Contains("look already whitened", Assert.Single(_notices));
    }

    [Fact]
    public async Task A_merger_that_is_loud_enough_for_the_gate_survives_it()
    {
        DesignStrain strain = new DesignStrain(64, seed: 1).WithMerger(Heavy, MergerSeconds, snr: 600);

        Trigger loudest = (await SearchAsync("run", strain.Samples())).MaxBy(trigger => trigger.Snr)!;

        AssertIsMerger(loudest);
        Expect.Relative(600, loudest.Snr, 0.05);
    }

    [Fact]
    public async Task A_template_longer_than_the_data_starts_higher_and_says_so()
    {
        var stars = new Binary(1.4, 1.4);
        double[] whole = new DesignStrain(256, seed: 2).WithMerger(stars, 200 + MergerSeconds, snr: 15, fromHz: 47).Samples();

        Trigger found =
            Assert.Single(await SearchAsync("run", whole[(200 * StrainFiles.RateHz)..(232 * StrainFiles.RateHz)], stars));

        AssertIsMerger(found);
        Expect.Near(15, found.Snr, 1);
        Expect.Near(1, found.Chisq!.Value, Math.Sqrt(2.0 / 30));
        Assert.Matches("longer than the 28 s .* higher frequency: 3[89] Hz", Assert.Single(_notices));
    }

    [Theory]
    [InlineData("search.low_hz=60", 0.55, 0.85)]
    [InlineData("search.high_hz=60", 0.55, 0.85)]
    [InlineData("search.high_hz=1000", 0.98, 1.02)]
    [InlineData("search.low_hz=12", 0.98, 1.08)]
    public async Task The_band_sets_how_much_of_a_merger_is_heard(string setting, double leastShare, double mostShare)
    {
        double whole = Assert.Single(await SearchAsync("whole", Merger().Samples())).Snr;

        Assert.InRange(
            Assert.Single(await SearchAsync("part", Merger().Samples(), Heavy, setting)).Snr / whole, leastShare, mostShare);
    }

    [Fact]
    public async Task A_file_may_be_24_s_at_1024_Hz_from_a_fraction_of_a_second()
    {
        const double StartGps = StrainFiles.StartGps + 0.4375;
        double[] strain =
            new DesignStrain(32, seed: 3, rateHz: 1024).WithMerger(Heavy, MergerSeconds, 18).Samples()[..(24 * 1024)];
        var series = new H5Dataset(strain) { Attributes = new() { ["x0"] = StartGps, ["dx"] = 1.0 / 1024 } };
        new H5File { ["L1:STRAIN"] = series }.Write(_folder["short.hdf5"]);

        await Runs.RunAsync(
            new RunOptions { Folder = _folder["run"], InputFiles = [_folder["short.hdf5"]], MassesSolar = (39, 32) });

        Trigger found = Assert.Single(Runs.Triggers(_folder["run"]));
        Assert.Equal(StartGps + MergerSeconds, found.TimeGps, 0.01);
        Expect.Near(18, found.Snr, 1);
    }

    [Fact]
    public async Task The_papers_settings_are_left_aside_with_a_notice_also_on_a_resume()
    {
        List<Trigger> plain = await SearchAsync("plain", Merger().Samples());
        var options = new RunOptions
        {
            Folder = _folder["paper"],
            Resume = true,
            Configuration = "paper",
            InputFiles = [_folder["H1-plain.hdf5"]],
            MassesSolar = (39, 32),
            OnNotice = _notices.Add,
        };

        await Runs.RunAsync(options);
        await Runs.RunAsync(options);

        Assert.Equal(plain.Select(each => (each.TimeGps, each.Snr)), Runs.Triggers(options.Folder)
            .Select(each => (each.TimeGps, each.Snr)));
        Assert.Contains(_notices, notice => notice.Contains("leaves aside") && notice.Contains("search.threshold"));
    }

    private static DesignStrain Merger() => new DesignStrain(32, seed: 1).WithMerger(Heavy, MergerSeconds, snr: 18);

    private static void AssertIsMerger(Trigger found) => Assert.Equal(StrainFiles.StartGps + MergerSeconds, found.TimeGps, 0.01);

    private async Task<List<Trigger>> SearchAsync(
        string name, double[] strain, Binary? template = null, params string[] overrides)
    {
        await Runs.RunAsync(new RunOptions
        {
            Folder = _folder[name],
            InputFiles = [StrainFiles.Write(_folder[$"H1-{name}.hdf5"], strain)],
            MassesSolar = ((template ?? Heavy).Mass1Solar, (template ?? Heavy).Mass2Solar),
            Overrides = overrides,
            OnNotice = _notices.Add,
        });
        return Runs.Triggers(_folder[name]);
    }
}
