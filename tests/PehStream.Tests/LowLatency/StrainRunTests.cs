using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Export;
using PehStream.Inference;
using PehStream.Pipeline;
using PehStream.Reports.Text;

namespace PehStream.Tests.LowLatency;

public sealed class StrainRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Threads_batches_and_a_restart_change_no_table_of_emulated_strain()
    {
        string[] overrides =
            [.. SmallBank.Overrides, "population.bbh.r0=3000", "detector.glitch_rate_hz=0.1", "detector.mean_lock_hours=0.03"];
        var whole =
            new RunOptions { Folder = _folder["whole"], Configuration = "o4", Overrides = [.. overrides, "duration=300s"] };
        RunOptions pieces = whole with { Folder = _folder["pieces"], Resume = true, Threads = 1, BatchSlices = 6 };
        await Runs.RunAsync(whole);

        using (var stop = new CancellationTokenSource())
        using (var first = new DetectorRun(pieces with { Overrides = [.. whole.Overrides, "speed=100"] }))
        {
            Task running = first.RunAsync(stop.Token);
            await Wait.UntilAsync(() => first.State.Checkpoint.Total.Sample > 0);
            await stop.CancelAsync();
            await running;
        }

        await Runs.RunAsync(pieces with { Overrides = [.. whole.Overrides, "speed=max"] });

        Assert.Contains(Runs.Triggers(whole.Folder), trigger => trigger.InjectionId is not null);
        Expect.EveryIdOnce(
            new RunReader(whole.Folder).ReadSummary().Checkpoint.Total.Injections,
            new RunReader(whole.Folder).ReadInjections().Select(row => row.Id));
        Assert.Equal(await Runs.TablesAsync(whole.Folder), await Runs.TablesAsync(pieces.Folder));
    }

    [Fact]
    public async Task A_merger_is_the_same_whether_it_is_added_to_the_emulator_or_to_its_frames()
    {
        const double MergerGps = Streams.StartGps + 80.4;
        string injections = Streams.Injections(_folder, MergerGps, Streams.StartGps + 5000);
        RunOptions noise = Streams.Writer(_folder, "noise", 128) with { FrameSeconds = 64 };
        RunOptions emulated =
            Streams.Writer(_folder, "emulated", 128, "search.kind=bank") with { FrameSeconds = 64, Injections = injections };
        List<string> notices = [];
        var recorded = new RunOptions
        {
            Folder = _folder["recorded"],
            InputFiles = [noise.FramesFolder!],
            Injections = injections,
            Overrides = SmallBank.Overrides,
            FramesFolder = _folder["replayed"],
            FrameSeconds = 64,
            OnNotice = notices.Add,
        };
        await Runs.RunAsync(noise);

        await Task.WhenAll(Runs.RunAsync(emulated), Runs.RunAsync(recorded));

        Assert.Equal(Streams.Digests(emulated.FramesFolder!), Streams.Digests(recorded.FramesFolder));
        Assert.Contains(notices, notice => notice.Contains("1 of the 2 mergers"));
        Injection known = Assert.Single(new RunReader(emulated.Folder).ReadInjections());
        Injection measured = Assert.Single(new RunReader(recorded.Folder).ReadInjections());
        Assert.Equal(
            (MergerGps, "injected", 36, 34), (measured.TimeGps, measured.Population, measured.Mass1Solar, measured.Mass2Solar));

        // The measured spectrum has some 40 segments, and the signal spans hundreds of its bins.
        Expect.Relative(known.OptimalSnr, measured.OptimalSnr, tolerance: 0.04);
        NetworkEvent found = Assert.Single(new RunReader(recorded.Folder).ReadEvents());
        Assert.Equal(measured.Id, found.InjectionId);

        Expect.Near(known.OptimalSnr, found.Snr, 1);
    }

    [Fact]
    public async Task A_lone_detector_lists_its_injections_with_their_masses()
    {
        RunOptions options = Streams.Writer(_folder, "run", 60, "search.kind=bank", "network.detectors=L1") with
        {
            FramesFolder = null,
            Injections = Streams.Injections(_folder, Streams.StartGps + 30),
        };

        await Runs.RunAsync(options);

        Assert.Equal(1, Assert.Single(Runs.Triggers(options.Folder)).InjectionId);
        Assert.Matches(
            @"time_L1,optimal_snr_L1,mass1,mass2,spin1z,spin2z,inclination,phase,glitch_kind\n"
                + @"1,1400000030,injected,.*,36,34,0,0,0.2,1,\n",
            await Runs.ExportAsync(options.Folder, TableKind.Injections));
    }

    [Fact]
    public async Task With_input_the_emulators_settings_are_left_aside_and_the_searchs_apply()
    {
        RunOptions writer = Streams.Writer(_folder, "writer", 32, "network.detectors=H1,L1,V1") with { FrameSeconds = 32 };
        await Runs.RunAsync(writer);
        string[] Ifos(string[] files, params string[] overrides)
        {
            using var run = new DetectorRun(
                new()
                {
                    Folder =
                    _folder["plan"],
                    Configuration = "o4",
                    InputFiles = files,
                    MassesSolar = (35, 35),
                    Overrides = overrides
                });
            return run.Plan.Settings.Ifos;
        }

        var options = new RunOptions
        {
            Folder = _folder["run"],
            Resume = true,
            Configuration = "o4",
            InputFiles = [Streams.FramePath(writer.FramesFolder!, "V1", 0, 32)],
            MassesSolar = (35, 35),
            Overrides = ["search.threshold=4", "detector.duty_cycle=0.01", "detector.L1.glitch_rate_hz=5"],
        };
        await Runs.RunAsync(options);
        RunSummary resumed = await Runs.RunAsync(options);

        Assert.Equal(["H1", "L1", "V1"], Ifos([writer.FramesFolder!]));
        Assert.Equal(["L1", "V1"], Ifos([writer.FramesFolder!], "network.detectors=L1,V1"));
        Assert.Equal(["L1"], Ifos([writer.FramesFolder!], "detector.ifo=L1"));
        Expect.Refusal("no strain of K1", () => Ifos([writer.FramesFolder!], "network.detectors=H1,K1"));
        Assert.InRange(resumed.LiveSeconds, 24, 28);
        Assert.Empty(new RunReader(options.Folder).ReadInjections());
        Assert.Contains(Runs.Triggers(options.Folder), trigger => trigger is { Ifo: "V1", Snr: < 5 });
    }

    [Fact]
    public async Task A_configuration_from_a_pipe_applies_to_recorded_strain()
    {
        string strain = StrainFiles.Write(_folder["H1.hdf5"], StrainFiles.Noise(seconds: 16));

        Outcome outcome = await Tool.ShellAsync(
            $"pehstream run --config <(echo 'search.threshold = 7') --input '{strain}' --masses 35,35 --out run --listen off",
            _folder.Path);

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal("7", new RunReader(_folder["run"]).ReadSettings()["search.threshold"]);
    }

    [Fact]
    public async Task Detectors_may_differ_in_rate_and_start()
    {
        string injections = Streams.Injections(_folder, Streams.StartGps + 40);
        RunOptions first = Streams.Writer(_folder, "first", 64, "network.detectors=H1", "emulator.rate_hz=4096");
        RunOptions second = Streams.Writer(
            _folder, "second", 50, "network.detectors=L1", "emulator.rate_hz=1024", $"start_gps={Streams.StartGps + 7}");
        await Task.WhenAll(
            new[] { first, second }.Select(each => Runs.RunAsync(each with { FrameSeconds = 64, Injections = injections })));

        await Runs.RunAsync(
            new RunOptions
            {
                Folder =
                _folder["run"],
                InputFiles = [second.FramesFolder!, first.FramesFolder!],
                MassesSolar = (35, 35)
            });

        NetworkEvent found = Assert.Single(new RunReader(_folder["run"]).ReadEvents());
        Injection truth = Assert.Single(new RunReader(first.Folder).ReadInjections());
        Injection other = Assert.Single(new RunReader(second.Folder).ReadInjections());
        double delaySeconds = other.Arrivals[0].TimeGps - truth.Arrivals[0].TimeGps;
        Assert.Equal(delaySeconds, found.Arrivals[1].TimeGps - found.Arrivals[0].TimeGps, tolerance: 0.002);
    }

    [Fact]
    public async Task A_resume_refuses_a_changed_table_of_injections_or_curve()
    {
        string curve = _folder.Write("curve.txt", "5 1e-21\n50 4e-24\n5000 2e-23\n");
        RunOptions options = Streams.Writer(_folder, "run", 4, $"detector.L1.noise_curve={curve}") with
        {
            Injections = Streams.Injections(_folder, Streams.StartGps + 2),
        };
        await Runs.RunAsync(options);
        var resume = new RunOptions { Folder = options.Folder, Resume = true, Overrides = ["duration=8s"] };

        Streams.Injections(_folder, Streams.StartGps + 3);
        await Expect.RefusalAsync("injections.csv has changed", () => Runs.RunAsync(resume));
        Streams.Injections(_folder, Streams.StartGps + 2);
        File.AppendAllText(curve, "1000 9e-24\n");
        await Expect.RefusalAsync("curve.txt has changed", () => Runs.RunAsync(resume));
        await Expect.RefusalAsync("the frames (", () => Runs.RunAsync(resume with { FrameSeconds = 4 }));
    }

    [Theory]
    [InlineData("paper", "duration=1s", "apply only to strain")]
    [InlineData("o4", "search.kind=window", "must be bank or none")]
    [InlineData("o4", "start_gps=10.5", "whole GPS second")]
    [InlineData("o4", "emulator.rate_hz=3000", "a power of two")]
    [InlineData("o4", "population.bbh.min_mass=60", "must not be below")]
    [InlineData("neutron-stars", "emulator.kind=strain", "needs the masses of population.bns")]
    public void Settings_that_do_not_go_with_frames_are_refused(string configuration, string setting, string cause) =>
        Expect.Refusal(cause, () => new DetectorRun(
            Streams.Writer(_folder, "run", 1) with { Configuration = configuration, Overrides = [setting] }));

    [Fact]
    public void A_mass_that_contradicts_the_model_beside_it_is_refused()
    {
        string file = _folder.Write("own.toml", "[population.bbh]\nmasses = 'gwtc3'\nmax_mass = 30\n");
        RunOptions options = Streams.Writer(_folder, "run", 1, "population.bbh.max_mass=30");
        using var overO4 = new DetectorRun(options);

        Assert.Equal(MassModel.Uniform, overO4.Plan.Settings.Populations[0].Masses);
        Expect.Refusal("picks uniform", () => new DetectorRun(new() { Folder = options.Folder, Configuration = file }));
        Expect.Refusal(
            "picks uniform",
            () => new DetectorRun(options with { Overrides = ["population.bbh.masses=gwtc3", .. options.Overrides] }));
    }

    [Fact]
    public void A_wait_for_frames_that_are_not_followed_is_refused() => Expect.Refusal(
        "needs `Follow`", () => new DetectorRun(Streams.Writer(_folder, "run", 1) with { FrameWait = TimeSpan.FromSeconds(3) }));

    [Fact]
    public async Task A_file_that_is_named_like_the_default_curve_does_not_replace_it()
    {
        _folder.Write("o4", "no curve");

        Outcome outcome = await Tool.ShellAsync(
            "pehstream run --set emulator.kind=strain --set search.kind=none --duration 4s --out run --listen off", _folder.Path);

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal("o4", new RunReader(_folder["run"]).ReadSettings()["detector.noise_curve"]);
    }

    [Fact]
    public async Task Given_mergers_put_a_rate_in_doubt_and_unsearched_strain_has_none()
    {
        RunOptions options = Streams.Writer(_folder, "run", 3600, "search.kind=bank", "emulator.rate_hz=1024") with
        {
            FramesFolder = null,
            Injections = Streams.Injections(_folder, Streams.StartGps + 300),
        };
        RunOptions unsearched = Streams.Writer(_folder, "unsearched", 700) with { FramesFolder = null };
        await Task.WhenAll(Runs.RunAsync(options), Runs.RunAsync(unsearched));

        FitResult fit = new RateFitter().FitRun(new RunReader(options.Folder)).Details;

        Assert.StartsWith("This fit is in doubt", Headline.Of(fit));
        Assert.Contains("raise r0 as real ones would", Assert.Single(fit.Warnings));
        Expect.Refusal("nothing to fit", () => new RateFitter().FitRun(new RunReader(unsearched.Folder)));
    }

    [FactNeeding(Need.PublicData)]
    public async Task GW150914_is_the_one_event_in_the_real_frames_and_in_their_HDF5_twins()
    {
        RunOptions Search(string folder, string ending) => new()
        {
            Folder = _folder[folder],
            Configuration = "o4",
            Overrides = SmallBank.Overrides,
            InputFiles =
            [
                .. new[] { "H-H1", "L-L1" }.Select(site => $"{Repository.Data}/{folder}/{site}_LOSC_4_V2-1126259446-32.{ending}"),
            ],
        };

        await Task.WhenAll(Runs.RunAsync(Search("frames", "gwf")), Runs.RunAsync(Search("strain", "hdf5")));

        NetworkEvent found = Assert.Single(new RunReader(_folder["frames"]).ReadEvents());
        Assert.Equal(1126259462.42, found.TimeGps, tolerance: 0.03);
        Assert.InRange(found.Snr, 21, 25);
        Assert.Equal(await Runs.TablesAsync(_folder["strain"]), await Runs.TablesAsync(_folder["frames"]));
    }
}
