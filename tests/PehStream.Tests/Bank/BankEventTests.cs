using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Pipeline;

namespace PehStream.Tests.Bank;

public sealed class BankEventTests : IDisposable
{
    private static readonly Binary Heavy = new(36, 33);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("H1,L1", 0)]
    [InlineData("H1,L1,V1", 0.2)]
    public async Task False_alarm_rates_are_honest_on_noise_alone(string ifos, double glitchHz)
    {
        RunSummary summary = await Runs.RunAsync(Emulated(
            "run", "duration=4h", $"network.detectors={ifos}", $"detector.glitch_rate_hz={glitchHz}", "detector.duty_cycle=1",
            "population.bbh.r0=0"));
        Background slid = new();
        Runs.Findings(_folder["run"]).ForEach(found => slid.Add(found.Network!.Background));
        FalseAlarmCurve curve = slid.FalseAlarms(ifos.Split(','))[ifos];
        List<NetworkEvent> events = [.. new RunReader(_folder["run"]).ReadEvents()];

        Assert.InRange(curve.HzAt(2) * summary.LiveSeconds, 16, 400);
        Assert.All(
            [2, 3.5], rank => Expect.Poisson(curve.HzAt(rank) * summary.LiveSeconds, events.Count(each => each.Rank >= rank)));
        Expect.Relative(2048 * (summary.LiveSeconds - 64), summary.Checkpoint.Network!.BackgroundSeconds, 0.001);
    }

    [Fact]
    public async Task A_loud_glitch_beside_a_faint_signal_ranks_under_a_modest_merger()
    {
        DesignStrain hanford = new DesignStrain(256, seed: 1).WithMerger(Heavy, 40, 8).WithGlitch(80, 60, 70, 0.01);
        DesignStrain livingston =
            new DesignStrain(256, seed: 2).WithMerger(Heavy, 40.004, 8, radians: Math.PI).WithMerger(Heavy, 80, 5);

        NetworkEvent[] events = await SearchAsync(hanford, livingston);

        NetworkEvent merger = Assert.Single(events, each => each.Rank > 8);
        Assert.Equal(StrainFiles.StartGps + 40, merger.TimeGps, 0.02);
        Assert.InRange(merger.Mass1Solar!.Value, 30, 40);
        Assert.All(merger.Arrivals, arrival => Expect.Near(1, arrival.Chisq!.Value, Math.Sqrt(2.0 / 30)));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(450)]
    public async Task The_loudest_mergers_are_events_although_no_template_fits_them_exactly(double snr)
    {
        var spinning = new Binary(37, 31, 0.1, -0.2);
        DesignStrain hanford = new DesignStrain(64, seed: 1).WithMerger(spinning, 40, snr);

        NetworkEvent[] events = await SearchAsync(hanford, new DesignStrain(64, seed: 2).WithMerger(spinning, 40.005, snr, 3));

        NetworkEvent best = events.MaxBy(each => each.Rank)!;
        Assert.Equal(StrainFiles.StartGps + 40, best.TimeGps, 0.02);
        Assert.InRange(best.Snr / (Math.Sqrt(2) * snr), 0.93, 1.03);
        Assert.InRange(best.Rank, 100, double.MaxValue);
    }

    [Fact]
    public async Task An_events_picture_holds_a_template_that_leaves_only_noise()
    {
        DesignStrain hanford = new DesignStrain(64, seed: 1).WithMerger(Heavy, 40.3, 30, radians: 1);
        await SearchAsync(hanford, new DesignStrain(64, seed: 2).WithMerger(Heavy, 40.305, 25, radians: 4));

        EventPicture picture = Assert.Single(Runs.Findings(_folder["run"]).SelectMany(found => found.Network!.Pictures));

        Assert.Equal(StrainFiles.StartGps + 38.8, picture.StartGps, 0.02);
        Assert.Equal(["H1", "L1"], picture.Detectors.Select(each => each.Ifo));
        foreach (DetectorPicture each in picture.Detectors)
        {
            Assert.InRange(each.Strain.Average(sample => sample * sample), 1.1, 1.6);

            // The band is 88% of what the samples could hold.
            double left = each.Strain.Zip(each.Template, (heard, fitted) => Math.Pow(heard - fitted, 2)).Average();
            Expect.Near(0.88, left, Math.Sqrt(2.0 / 2048));
        }
    }

    [Theory]
    [InlineData("H1,L1", 0)]
    [InlineData("H1,L1,V1", 2)]
    public async Task Stopping_anywhere_changes_neither_the_events_nor_the_slides(string ifos, int strideSeconds)
    {
        string[] overrides =
        [
            "duration=420s", $"network.detectors={ifos}", $"search.stride_seconds={strideSeconds}", "population.bbh.r0=20000",
            "detector.glitch_rate_hz=0.1", "detector.duty_cycle=0.9", "detector.mean_lock_hours=0.1",
        ];
        await Runs.RunAsync(Emulated("whole", overrides));
        await Runs.RunAsync(Emulated("pieces", overrides) with { Threads = 3, BatchSlices = 5 });
        string whole = await Runs.TablesAsync(_folder["whole"]);
        Assert.Equal(whole, await Runs.TablesAsync(_folder["pieces"]));
        Assert.Contains(new RunReader(_folder["whole"]).ReadEvents(), found => found.InjectionId is not null);
        FoundInjection[] InjectionsOf(string run) =>
            [.. Runs.Findings(_folder[run]).SelectMany(each => each.Network!.FoundInjections)];
        Assert.NotEmpty(InjectionsOf("whole"));

        // Each cut tears the log inside a frame, as a crash would.
        foreach (double share in new[] { 0.9, 0.55, 0.2 })
        {
            using (FileStream log = File.OpenWrite(Path.Combine(_folder["pieces"], "log.peh")))
            {
                log.SetLength((long)(share * log.Length));
            }

            await Runs.RunAsync(Emulated("pieces", overrides) with { BatchSlices = 7 });
            Assert.Equal(whole, await Runs.TablesAsync(_folder["pieces"]));
            Assert.Equal(InjectionsOf("whole"), InjectionsOf("pieces"));
        }
    }

    [TheoryNeeding(Need.PublicData)]
    [InlineData("1126259446", 1126259462.42, 20, 50, 18.6, 13.1)]
    [InlineData("1135136334", 1135136350.65, 7, 15, 9.5, 7.0)]
    [InlineData("1186741846", 1186741861.53, 20, 50, 9.1, 12.6)]
    public async Task The_only_event_of_real_files_is_the_published_one(
        string start, double gps, double minMass, double maxMass, double hanfordSnr, double livingstonSnr)
    {
        string[] files = [.. Directory.GetFiles($"{Repository.Data}/strain", $"*_4*-{start}-32.hdf5")];

        await Runs.RunAsync(new RunOptions
        {
            Folder = _folder["run"],
            InputFiles = files,
            Overrides = [$"search.min_mass={minMass}", $"search.max_mass={maxMass}"],
        });

        NetworkEvent found = Assert.Single(new RunReader(_folder["run"]).ReadEvents());
        Assert.Equal(gps, found.TimeGps, 0.02);
        Assert.Equal(files.Length, found.Arrivals.Count);
        Assert.InRange(found.Arrivals[0].Snr / hanfordSnr, 0.95, 1.12);
        Assert.InRange(found.Arrivals[1].Snr / livingstonSnr, 0.95, 1.12);
    }

    private RunOptions Emulated(string name, params string[] overrides) => new()
    {
        Folder = _folder[name],
        Resume = true,
        Configuration = "o4",
        Overrides = [.. SmallBank.Overrides, "emulator.rate_hz=1024", .. overrides],
    };

    private async Task<NetworkEvent[]> SearchAsync(DesignStrain hanford, DesignStrain livingston)
    {
        string[] files =
            [StrainFiles.Write(
                _folder["H1.hdf5"], hanford.Samples()), StrainFiles.Write(_folder["L1.hdf5"], livingston.Samples())];
        await Runs.RunAsync(new RunOptions { Folder = _folder["run"], InputFiles = files, Overrides = SmallBank.Overrides });
        return [.. new RunReader(_folder["run"]).ReadEvents()];
    }
}
