using System.Numerics;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Detectors.Strain;

namespace PehStream.Tests.Strain;

public sealed class GlitchTests
{
    private static readonly DetectorSettings Glitchy = new() { GlitchRateHz = 0.02, GlitchMinSnr = 6.5, RangeDrift = 0.3 };

    [Theory]
    [InlineData("blip", 1, 0, 0, 28, 260)]
    [InlineData("scattering", 0, 1, 0, 14, 36)]
    [InlineData("loud", 0, 0, 1, 15, 170)]
    public void A_glitch_in_the_strain_has_its_listed_time_and_SNR_and_its_band(
        string kind, double blips, double arches, double loud, double lowHz, double highHz)
    {
        DetectorSettings detector = Glitchy with { BlipWeight = blips, ScatteringWeight = arches, LoudWeight = loud };
        List<ListedInjection> rows = RowsOf(detector, seconds: 600).FindAll(row => row.Sample > 4 * SampleClock.RateHz);
        ListedInjection[] alone =
            [.. rows.Where(row => rows.Count(other => Math.Abs(other.Row.TimeGps - row.Row.TimeGps) < 8) == 1)];
        EmulatedStrain with = Bench.Emulated(detector);
        EmulatedStrain without = Bench.Emulated(detector with { GlitchRateHz = 0 });
        EmulatedStrain steady = Bench.Emulated(new DetectorSettings());

        Assert.True(alone.Length > 5);
        Assert.All(alone, listed =>
        {
            int first = (int)(listed.Sample / SampleClock.RateHz) - 4;
            double[] noise = without.Seconds(first, 8);
            double[] glitch = with.Seconds(first, 8).Minus(noise);
            double noiseFactor = noise[4 * Bench.RateHz] / steady.Seconds(first + 4, 1)[0];
            double SecondsOff(int index) => Bench.StartGps + first + ((double)index / Bench.RateHz) - listed.Row.TimeGps;
            double[] offsets = [.. glitch.Index().Where(sample => sample.Item != 0).Select(sample => SecondsOff(sample.Index))];

            Assert.Equal(kind, listed.Row.GlitchKind);
            Expect.Relative(listed.Row.OptimalSnr, Bench.OptimalSnr(glitch, Bench.O4) / noiseFactor, 1e-3);
            Assert.InRange(MeanHz(glitch), lowHz, highHz);
            Assert.Equal(0, offsets[0] + offsets[^1], 0.01);
            Assert.InRange(listed.ReachSeconds - offsets[^1], 0, 0.2);
        });
    }

    [Fact]
    public void A_glitch_across_the_edge_of_a_block_is_whole()
    {
        DetectorSettings detector = Glitchy with { BlipWeight = 0, LoudWeight = 0, RangeDrift = 0 };
        const int BlockSamples = ColouredNoise.BlockSeconds * SampleClock.RateHz;
        ListedInjection listed = RowsOf(detector, seconds: 100_000).First(row => row.Sample % BlockSamples < 100);
        int first = (int)(listed.Sample / SampleClock.RateHz) - 2;

        double[] glitch = Bench.Emulated(detector).Seconds(first, 4).Minus(Bench.Emulated(new()).Seconds(first, 4));

        Expect.Relative(listed.Row.OptimalSnr, Bench.OptimalSnr(glitch, Bench.O4), 1e-3);
    }

    [Fact]
    public void The_kinds_share_the_rate_by_their_weights_and_SNRs_follow_the_slope()
    {
        DetectorSettings detector = Glitchy with { GlitchRateHz = 2, BlipWeight = 6, ScatteringWeight = 3, LoudWeight = 1 };
        ILookup<string?, double> snrs = RowsOf(detector, seconds: 10_000).ToLookup(x => x.Row.GlitchKind, x => x.Row.OptimalSnr);

        Expect.Poisson(12_000, snrs["blip"].Count());
        Expect.Poisson(6000, snrs["scattering"].Count());
        Expect.Poisson(12_000 / 9.0, snrs["blip"].Count(snr => snr > 3 * 6.5));
        Expect.Poisson(1000, snrs["loud"].Count(snr => snr is > 100 and < 1000));
        Expect.Poisson(1000, snrs["loud"].Count(snr => snr is > 1000 and < 10_000));
        Assert.InRange(snrs.Min(kind => kind.Min()), 6.5, 6.51);
        Assert.Empty(RowsOf(detector with { BlipWeight = 0, ScatteringWeight = 0, LoudWeight = 0 }, seconds: 100));
    }

    [Fact]
    public void Only_glitches_in_lock_are_listed()
    {
        DetectorSettings detector = Glitchy with { GlitchRateHz = 1, DutyCycle = 0.5, MeanLockHours = 0.01 };
        List<SampleRange> locks = [];
        new LockSchedule(1, detector).AddLocked(Bench.Range(0, 1000), locks);

        Assert.Equal(
            RowsOf(detector with { DutyCycle = 1 }, seconds: 1000).Where(row => locks.Exists(each => each.Contains(row.Sample))),
            RowsOf(detector, seconds: 1000));
    }

    private static List<ListedInjection> RowsOf(DetectorSettings detector, int seconds)
    {
        Settings settings = Bench.SettingsOf(detector);
        return StrainTruth.OfEmulator(settings, Bench.SkyOf(settings), [Bench.O4]).Rows(Bench.Range(0, seconds));
    }

    private static double MeanHz(double[] glitch)
    {
        double[] powers = Array.ConvertAll(Bench.Spectrum(glitch), bin => Math.Pow(Complex.Abs(bin), 2));
        return powers.Index().Sum(bin => bin.Index * bin.Item) / powers.Sum() * Bench.RateHz / glitch.Length;
    }
}
