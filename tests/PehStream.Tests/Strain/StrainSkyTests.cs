using MathNet.Numerics.Statistics;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Strain;

public sealed class StrainSkyTests
{
    private static readonly PopulationSettings Common = new() { R0 = 20_000 };

    private static readonly SkyMerger[] Drawn = Draw(Common, seconds: 20_000);

    [Fact]
    public void Mergers_have_the_times_redshifts_and_positions_of_the_pulses()
    {
        Settings settings = Bench.SettingsOf() with { Populations = [Common] };
        List<Merger> pulses = [];
        new Universe(settings).Draw(Bench.Range(0, 500), pulses);

        Assert.NotEmpty(pulses);
        Assert.All(pulses.Zip(Drawn), pair =>
        {
            (Merger pulse, SkyMerger merger) = pair;
            Assert.Equal(settings.ToGps(pulse.Sample + pulse.Fraction), merger.Source.TimeGps);
            Assert.Equal((pulse.Redshift, pulse.LuminosityDistanceMpc), (merger.Redshift, merger.Source.LuminosityDistanceMpc));
            Assert.Equal(pulse.Orientation.CosTheta, SkyPosition.Of(merger.Source).SinDeclination, 1e-9);
            Assert.Equal(pulse.Orientation.TwoPhi.Sin, SkyPosition.Of(merger.Source).Longitude.Sin, 1e-9);
            Assert.Equal(pulse.Orientation.TwoPsi.Sin, SkyPosition.Of(merger.Source).TwoPsi.Sin, 1e-9);
        });
    }

    // The shares are from a numerical integral of the Power Law + Peak density.
    [Theory]
    [InlineData(7, 0.9431, 0.8527)]
    [InlineData(10, 0.5245, 0.3475)]
    [InlineData(20, 0.1719, 0.1004)]
    [InlineData(32, 0.08736, 0.0225)]
    [InlineData(45, 0.009392, 0.003398)]
    public void Masses_at_the_source_follow_the_power_law_and_peak(double massSolar, double heavierAbove, double lighterAbove)
    {
        AssertShare(heavierAbove, merger => merger.Source.Binary.Mass1Solar / (1 + merger.Redshift) > massSolar);
        AssertShare(lighterAbove, merger => merger.Source.Binary.Mass2Solar / (1 + merger.Redshift) > massSolar);
    }

    [Fact]
    public void Masses_can_be_uniform_or_fixed()
    {
        SkyMerger[] uniform = Draw(Common with { Masses = MassModel.Uniform, MinMassSolar = 20, MaxMassSolar = 50 }, 2000);
        SkyMerger same = Draw(Common with { Masses = MassModel.Fixed, Mass1Solar = 3, Mass2Solar = 8 }, 100)[0];
        double deviation = 30 / Math.Sqrt(18 * uniform.Length);

        Expect.Near(40, uniform.Average(merger => merger.Source.Binary.Mass1Solar / (1 + merger.Redshift)), deviation);
        Expect.Near(30, uniform.Average(merger => merger.Source.Binary.Mass2Solar / (1 + merger.Redshift)), deviation);
        Assert.Equal(8 * (1 + same.Redshift), same.Source.Binary.Mass1Solar);
        Assert.Equal(3 * (1 + same.Redshift), same.Source.Binary.Mass2Solar);
    }

    [Fact]
    public void Effective_spins_are_as_in_the_catalog_and_orbits_face_any_way()
    {
        double[] spins = [.. Drawn.Select(merger => merger.Source.Binary).Select(b => b.MeanSpin + (b.Delta * b.HalfSpinGap))];

        Expect.Near(0.06, spins.Mean(), 0.12 / Math.Sqrt(spins.Length));
        Expect.Near(0.12, spins.StandardDeviation(), 0.12 / Math.Sqrt(2 * spins.Length));
        AssertShare(0.25, merger => merger.Source.InclinationRadians < Math.PI / 3);
        AssertShare(0.25, merger => merger.Source.PhaseRadians > 1.5 * Math.PI);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void Spins_reach_their_limit_and_no_further(double maxSpin)
    {
        double[] spins = [.. Draw(Common with { MaxSpin = maxSpin }, 1000).Select(merger => merger.Source.Binary.Spin2z)];

        Assert.InRange(spins.MaximumAbsolute(), 0.98 * maxSpin, maxSpin);
        Assert.DoesNotContain(spins, spin => spin != 0 && Math.Abs(spin) == maxSpin);
    }

    private static SkyMerger[] Draw(PopulationSettings population, int seconds) =>
        [.. new StrainSky(Bench.SettingsOf() with { Populations = [population] }, [], true).In(Bench.Range(0, seconds))];

    private static void AssertShare(double expected, Func<SkyMerger, bool> isCounted) =>
        Expect.Near(expected, (double)Drawn.Count(isCounted) / Drawn.Length, Math.Sqrt(expected * (1 - expected) / Drawn.Length));
}
