using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Results;
using PehStream.Core.Search.Window;
using PehStream.Inference.Ensembles;

namespace PehStream.Tests.Core;

// Alone, so that no other test sets off a collection while allocations are counted.
[CollectionDefinition(nameof(EmulatorTests), DisableParallelization = true)]
[Collection(nameof(EmulatorTests))]
public sealed class EmulatorTests
{
    [Fact]
    public void Changing_the_population_leaves_the_noise_as_it_was()
    {
        DetectorChannel quiet = Emulate(Runs.SettingsOf("population.bbh.r0=0"), new DetectorSettings())[0];
        DetectorChannel busy = Emulate(new Settings(), new DetectorSettings())[0];
        long[] changed =
        [
            .. SamplesOf(busy).Zip(SamplesOf(quiet)).Index()
                .Where(pair => pair.Item.First != pair.Item.Second).Select(pair => (long)pair.Index),
        ];

        Assert.NotEmpty(changed);
        Assert.All(changed, sample =>
            Assert.Contains(busy.Pulses, pulse => Math.Abs(pulse.Sample - sample) <= (6 * pulse.HalfWidthSamples) + 2));
    }

    [Fact]
    public void Detectors_in_one_batch_share_the_mergers_and_nothing_else()
    {
        var glitchy = new DetectorSettings { Ifo = "L1", GlitchRateHz = 0.05, GlitchMinSnr = 20 };

        DetectorChannel[] two = Emulate(new Settings(), new DetectorSettings(), glitchy);
        DetectorChannel[] three = Emulate(new Settings(), glitchy, new DetectorSettings { Ifo = "V1" }, new DetectorSettings());

        Expect.Poisson(60, two[0].Pulses.Count);
        Assert.Equal(
            two[0].Pulses.Select(pulse => pulse.Origin!.Value.Redshift),
            two[1].Pulses.Select(pulse => pulse.Origin?.Redshift).OfType<double>());
        Expect.Poisson(50, two[1].Candidates.Count(candidate => candidate.Snr > 10));
        Assert.NotEqual(SamplesOf(three[1]), SamplesOf(three[2]));
        Assert.Equal(SamplesOf(two[0]), SamplesOf(three[2]));
        Assert.Equal(two[1].Candidates, three[0].Candidates);
    }

    [Fact]
    public void Neutron_stars_come_at_their_rate_and_leave_the_black_holes_alone()
    {
        Injection[] alone = Injections("duration=1d");
        Injection[] both = Injections("duration=1d", "population.bns.r0=1022", "population.bns.snr_at_200_mpc=8");

        Expect.Poisson(0.2 * 86_400, both.Count(each => each.Population == "bns"));
        Assert.Equal(
            alone.Select(each => each with { Id = 0 }),
            both.Where(each => each.Population == "bbh").Select(each => each with { Id = 0 }));
        Expect.EveryIdOnce(both.Length, both.OrderBy(each => each.TimeGps).Select(each => each.Id));
    }

    [Fact]
    public void Glitches_are_labelled_and_follow_their_power_law()
    {
        Injection[] glitches = Injections("duration=1d", "population.bbh.r0=0", "detector.glitch_rate_hz=0.1");

        Assert.All(glitches, each => Assert.Equal(("glitch", null), (each.Population, each.Redshift)));
        Assert.All([5.0, 10, 50], snr =>
            Expect.Poisson(8640 * Math.Pow(snr / 5, -2), glitches.Count(each => each.OptimalSnr > snr)));
    }

    [Fact]
    public void Lock_and_down_times_are_exponential_with_the_duty_cycle()
    {
        List<SampleRange> locks = [];
        new LockSchedule(seed: 1, new DetectorSettings { DutyCycle = 0.7 }).AddLocked(new(0, SampleClock.ToSamples(3e8)), locks);
        double[] upHours = [.. locks.Select(each => SampleClock.ToSeconds(each.Length) / 3600)];
        double[] downHours =
        [
            .. locks.Zip(locks.Skip(1), (before, after) => SampleClock.ToSeconds(after.Start - before.End) / 3600),
        ];

        Assert.All([(upHours, 5.7), (downHours, 5.7 * 0.3 / 0.7)], ((double[] Hours, double Mean) each) =>
        {
            Expect.Near(each.Mean, each.Hours.Average(), each.Mean / Math.Sqrt(each.Hours.Length));
            Expect.Poisson(each.Hours.Length * Math.Exp(-2), each.Hours.Count(hours => hours > 2 * each.Mean));
        });
    }

    [Fact]
    public void Lock_losses_only_remove_triggers()
    {
        Findings[] always = [.. SerialChain.Simulate(Runs.SettingsOf("duration=2d"))];
        Findings[] patchy = [.. SerialChain.Simulate(Runs.SettingsOf("duration=2d", "detector.duty_cycle=0.7"))];
        var live = new LiveTime(patchy.SelectMany(found => found.Segments));

        Assert.InRange(live.Seconds, 1, (2 * 86_400) - 1);
        Assert.Equal(
            always.SelectMany(found => found.Triggers).Where(trigger => live.Contains(trigger.TimeGps)).Select(Hit.Of),
            patchy.SelectMany(found => found.Triggers).Select(Hit.Of));
    }

    [Fact]
    public void Noise_gate_and_filter_allocate_nothing()
    {
        var settings = new Settings();
        var emulator = new Emulator(settings);
        var search = new WindowSearch(settings.Search);
        Action<Batch>[] stages = [.. search.Stages.Select(stage => stage.ForWorker(detectors: 1))];
        var batch = new Batch(2000, search.Margins);
        long AllocatedBytes()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            batch.Reset(0, batch.CapacitySlices, long.MaxValue);
            emulator.MakeNoise(batch);
            emulator.Inject(batch);
            foreach (Action<Batch> stage in stages)
            {
                stage(batch);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first pass grows the batch's lists.
        AllocatedBytes();

        Assert.Equal(0, AllocatedBytes());
        Assert.NotEmpty(batch.Channels[0].Candidates);
    }

    private static Injection[] Injections(params string[] overrides) =>
        [.. SerialChain.Simulate(Runs.SettingsOf(overrides)).SelectMany(found => found.Injections)];

    private static float[] SamplesOf(DetectorChannel channel) => channel.Samples(channel.Batch.Range).ToArray();

    private static DetectorChannel[] Emulate(Settings settings, params DetectorSettings[] detectors)
    {
        settings = detectors is [var lone] ? settings with { Detector = lone } : settings with { Network = detectors };
        var emulator = new Emulator(settings);
        var search = new WindowSearch(settings.Search);
        var batch = new Batch(500, search.Margins, detectors.Length);
        batch.Reset(0, batch.CapacitySlices, long.MaxValue);
        emulator.MakeNoise(batch);
        emulator.Inject(batch);
        Assert.All(search.Stages, stage => stage.ForWorker(detectors.Length)(batch));
        return batch.Channels;
    }
}
