using MathNet.Numerics.Statistics;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Search.Bank.Sensitivity;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Sensitivity;

/// <summary>The weights of injections, against mergers that are drawn plainly from the population.</summary>
public sealed class InjectionDrawTests
{
    private const double MaxRedshift = 2;

    private static readonly Cosmology Universe = new(new CosmologySettings());
    private static readonly Site[] Sites = [Site.Of("H1"), Site.Of("L1")];

    [Theory]
    [InlineData("gwtc3", "gwtc3", 8)]
    [InlineData("gwtc3", "gwtc3", 25)]
    [InlineData("gwtc3", "uniform", 8)]
    [InlineData("uniform", "gwtc3", 8)]
    [InlineData("fixed", "fixed", 5)]
    public void The_weights_add_up_to_the_volume_above_an_snr(string drawn, string asked, double leastSnr)
    {
        var draw = new InjectionDraw(PopulationOf(drawn), Universe);
        var masses = new MassFunction(PopulationOf(asked));
        var random = new SplitMix(1);
        var weighed = new RunningStatistics();
        for (int i = 0; i < 6000; i++)
        {
            DrawnInjection each = draw.Next([(Sites[0], SnrAt1Mpc), (Sites[1], SnrAt1Mpc)], ref random)!.Value;
            weighed.Push(SnrOf(each) > leastSnr ? each.VolumeGpc3 * masses.Density(each.HeavierSolar, each.LighterSolar) : 0);
        }

        var plain = new RunningStatistics();
        for (int i = 0; i < 400_000; i++)
        {
            (double first, double second) = masses.Draw(ref random);
            double redshift = MaxRedshift * random.NextUniform();
            var position = SkyPosition.Of(Orientation.Draw(ref random));
            var merger = new DrawnInjection(first, second, redshift, position, (2 * random.NextUniform()) - 1, VolumeGpc3: 0);
            plain.Push(SnrOf(merger) > leastSnr ? MaxRedshift * Universe.ComovingShellGpc3(redshift) / (1 + redshift) : 0);
        }

        double error = Math.Sqrt((weighed.Variance / weighed.Count) + (plain.Variance / plain.Count));
        Assert.InRange(error / plain.Mean, 0.005, 0.09);
        Expect.Near(plain.Mean, weighed.Mean, error);
    }

    [Fact]
    public void A_range_gets_the_same_injections_however_it_is_cut()
    {
        var schedule = new InjectionSchedule(seed: 3, slotSeconds: 5);
        long[] SamplesIn(long start, long end) => [.. schedule.In(new SampleRange(start, end)).Select(each => each.Sample)];

        Assert.Equal(200, SamplesIn(0, 1000 * SampleClock.RateHz).Length);
        Assert.Equal(SamplesIn(0, 900_000), SamplesIn(0, 333_333).Concat(SamplesIn(333_333, 900_000)));
    }

    private static PopulationSettings PopulationOf(string masses) =>
        Runs.SettingsOf($"population.bbh.masses={masses}", $"population.bbh.max_redshift={MaxRedshift}").Populations[0];

    private static double SnrAt1Mpc(Binary binary) => 1200 * Math.Pow(binary.Mass1Solar * binary.Mass2Solar, 5.0 / 12);

    private static double SnrOf(DrawnInjection merger)
    {
        double power = Sites.Sum(
            site => Math.Pow(SiteResponse.Of(site, merger.Position).AntennaFor(merger.CosInclination).Magnitude, 2));
        return Math.Sqrt(power) * SnrAt1Mpc(merger.Redshifted) / Universe.LuminosityDistanceMpc(merger.Redshift);
    }
}
