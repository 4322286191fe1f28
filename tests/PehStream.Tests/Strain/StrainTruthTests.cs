using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors.Strain;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Strain;

public sealed class StrainTruthTests
{
    private static readonly AsdCurve[] Curves = [Bench.O4, BuiltInCurves.Of("design")];

    private static readonly Settings Pair = Bench.SettingsOf() with
    {
        Network = [new() { GlitchRateHz = 1 }, new() { Ifo = "L1", GlitchRateHz = 1, RangeDrift = 0.3 }],
    };

    [Theory]
    [InlineData(36, 29)]
    [InlineData(6, 5)]
    [InlineData(600, 400)]
    public void The_listed_SNR_is_that_of_the_strain_in_the_noise_of_the_moment(double mass1Solar, double mass2Solar)
    {
        GivenMerger merger = Bench.Merger with { TimeGps = Bench.StartGps + 124, Binary = new Binary(mass1Solar, mass2Solar) };
        StrainSky sky = Bench.SkyOf(Pair, merger);
        double[] noiseFactors = [1, new RangeDrift(Pair.Seed, Pair.Network[1]).NoiseFactorAt(124)];
        double SnrIn(string ifo, int i) => Bench.OptimalSnr(Bench.Waves(sky, ifo).Seconds(0, 128), Curves[i]) / noiseFactors[i];
        double[] snrs = [.. Pair.Ifos.Select(SnrIn)];

        Injection row = StrainTruth.OfEmulator(Pair, sky, Curves).Rows(Bench.Range(0, 128)).Single(x => x.Row.Ifo is null).Row;

        Assert.All(snrs.Zip(row.Arrivals), each => Expect.Relative(each.First, each.Second.Snr, 3e-3));
        Expect.Relative(double.Hypot(snrs[0], snrs[1]), row.OptimalSnr, 3e-3);
        Expect.Relative(snrs.Max(), row.AmplitudeSigma, 3e-3);
    }

    [Fact]
    public void In_a_recording_the_SNR_is_over_the_measured_curve_alone()
    {
        StrainSky sky = Bench.SkyOf(Pair, Bench.Merger);
        var measured = new AsdCurve([(20, 1e-23), (512, 4e-24)]);
        List<ListedInjection> rows = [];

        StrainTruth.OfRecording(Pair, sky).List(
            Bench.Range(0, 64), rows, (detector, sample) => detector == 1 && sample == 41_267 ? measured : null);

        IReadOnlyList<Arrival> arrivals = Assert.Single(rows).Row.Arrivals;
        Assert.Equal(0, arrivals[0].Snr);
        Expect.Relative(Bench.OptimalSnr(Bench.Waves(sky, "L1").Seconds(0, 64), measured, 20, 512), arrivals[1].Snr, 2e-3);
    }

    // LALSuite's antenna factors and delay at H1, for the time and place of GW150914.
    [Fact]
    public void A_given_merger_keeps_its_numbers_also_for_a_lone_detector()
    {
        Settings settings = Bench.SettingsOf() with { StartGps = 1126259400 };
        StrainSky sky = Bench.SkyOf(settings, Bench.Merger with { TimeGps = 1126259462.4 });
        double cosine = Math.Cos(0.9);

        ListedInjection listed = StrainTruth.OfEmulator(settings, sky, [Bench.O4]).Rows(Bench.Range(0, 64)).Single();

        Injection row = listed.Row;
        Assert.Equal((63_897, 0.15, "injected"), (listed.Sample, listed.ReachSeconds, row.Population));
        Assert.Equal([1126259462.4, 400, 36, 29], [row.TimeGps, row.LuminosityDistanceMpc, row.Mass1Solar, row.Mass2Solar]);
        Assert.Equal([0.3, -0.4, 0.9, 0.4], [row.Spin1z, row.Spin2z, row.InclinationRadians, row.PhaseRadians]);
        Assert.Equal([1.95, -1.27, 0.82], [row.RightAscensionRadians, row.DeclinationRadians, row.PsiRadians]);
        Assert.Equal(400, new Cosmology(settings.Cosmology).LuminosityDistanceMpc(row.Redshift!.Value), 1e-4);
        Assert.Equal(double.Hypot(0.578741958 * (1 + (cosine * cosine)) / 2, 0.450948560 * cosine), row.Antenna!.Value, 1e-6);
        Assert.Equal(0.0146854, row.Arrivals.Single().TimeGps - row.TimeGps, 1e-6);
    }

    /// <summary>So late a start rounds times coarsely enough to carry some into the next sample.</summary>
    [Fact]
    public void Rows_are_in_one_order_of_time_however_the_ranges_are_cut()
    {
        Settings settings = Pair with { StartGps = 1e12, Populations = [new() { R0 = 5000 }, new() { Name = "b", R0 = 5000 }] };
        GivenMerger[] given = [Bench.Merger with { TimeGps = 1e12 + 50 }, Bench.Merger with { TimeGps = 1e12 + 7 }];
        var truth = StrainTruth.OfEmulator(settings, new StrainSky(settings, given, withPopulations: true), Curves);
        List<ListedInjection> whole = truth.Rows(Bench.Range(0, 300));
        long[] cuts = [0, .. whole.Select(row => row.Sample), Bench.Range(0, 300).End];

        Expect.Poisson(300 * truth.RateHz, whole.Count);
        Assert.Equal(whole.OrderBy(listed => listed.Row.TimeGps), whole);
        Assert.Equal(whole, cuts.Zip(cuts.Skip(1)).SelectMany(cut => truth.Rows(new SampleRange(cut.First, cut.Second))));
    }
}
