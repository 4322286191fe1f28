using System.Globalization;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Inference.Ensembles;

namespace PehStream.Tests.Network;

public sealed class SiteTests
{
    // LALSuite's values for the time and place of GW150914.
    [Theory]
    [InlineData("H1", 0.578741958, -0.450948560, 0.014685400110)]
    [InlineData("L1", -0.527433234, 0.205210267, 0.007700983408)]
    [InlineData("V1", -0.463994287, 0.404012458, 0.010424849852)]
    [InlineData("K1", 0.414671424, -0.685231883, 0.016931035875)]
    public void Each_site_responds_as_in_LAL(string ifo, double plus, double cross, double delaySeconds) =>
        AssertResponse(new SiteResponse(plus, cross, delaySeconds), ResponseAt(ifo, 1126259462.4, 1.95, -1.27, 0.82));

    [FactNeeding(Need.PublicData)]
    public void Every_row_of_the_table_from_LAL_is_matched()
    {
        string[][] rows =
            [.. File.ReadLines(Repository.DataFile("waveforms/antenna_lal.csv")).Skip(1).Select(line => line.Split(','))];

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            double[] n = [.. row.Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            AssertResponse(new SiteResponse(n[5], n[6], n[7]), ResponseAt(row[0], n[0], n[1], n[2], n[3]));
        });
    }

    [Fact]
    public void An_injection_arrives_as_its_sky_position_says_and_a_noisier_detector_hears_less()
    {
        Settings settings = Networks.SettingsOf("duration=20m", "start_gps=1400000000", "detector.L1.asd=6e-24");
        Injection[] mergers = [.. InjectionsOf(settings).Where(row => row.Ifo is null)];

        Assert.NotEmpty(mergers);
        Assert.All(mergers, row => Assert.All(row.Arrivals, arrival =>
        {
            SiteResponse response = ResponseAt(
                arrival.Ifo, row.TimeGps, row.RightAscensionRadians!.Value, row.DeclinationRadians!.Value, row.PsiRadians!.Value);
            double gain = arrival.Ifo == "L1" ? 0.5 : 1;
            double bestSnr = 80 * 200 / row.LuminosityDistanceMpc!.Value * Math.Sqrt(1 + row.Redshift!.Value);
            Assert.Equal(response.DelaySeconds, arrival.TimeGps - row.TimeGps, 1e-6);
            Assert.Equal(gain * Math.Abs(response.Plus), arrival.Snr / bestSnr, 1e-6);
        }));
    }

    [Fact]
    public void A_third_detector_changes_nothing_in_the_other_two()
    {
        Findings[] Find(string ifos) =>
            [.. SerialChain.Simulate(Runs.SettingsOf([.. Networks.Busy, "duration=30m", $"network.detectors={ifos}"]))];

        static IEnumerable<Trigger> OfPair(Findings[] run) => run
            .SelectMany(found => found.Triggers)
            .Where(trigger => trigger.Ifo != "V1")
            .Select(trigger => trigger with { Id = 0, InjectionId = null });

        Findings[] two = Find("H1,L1");

        Assert.NotEmpty(OfPair(two));
        Assert.Equal(OfPair(two), OfPair(Find("H1,L1,V1")));
    }

    private static IEnumerable<Injection> InjectionsOf(Settings settings) =>
        SerialChain.Simulate(settings).SelectMany(found => found.Injections);

    private static SiteResponse ResponseAt(string ifo, double gps, double ra, double dec, double psi)
    {
        double longitude = ra - SiderealTime.GreenwichRadians(gps);
        return SiteResponse.Of(Site.Of(ifo), new SkyPosition(Math.Sin(dec), Math.SinCos(longitude), Math.SinCos(2 * psi)));
    }

    private static void AssertResponse(SiteResponse expected, SiteResponse actual)
    {
        Assert.Equal(expected.Plus, actual.Plus, 1e-7);
        Assert.Equal(expected.Cross, actual.Cross, 1e-7);
        Assert.Equal(expected.DelaySeconds, actual.DelaySeconds, 1e-9);
    }
}
