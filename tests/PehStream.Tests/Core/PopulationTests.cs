using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Randomness;
using PehStream.Core.Sky;

namespace PehStream.Tests.Core;

public sealed class PopulationTests
{
    private static readonly Population Default = Population.AllOf(new Settings())[0];

    [Theory]
    [InlineData("sf2", 3.306e-6, 2.592e-4, 5.041e-3, 2.238e-2, 5.87e-2)]
    [InlineData("sf1", 3.330e-6, 2.707e-4, 5.712e-3, 2.109e-2, 2.91e-2)]
    [InlineData("sh", 2.852e-6, 1.402e-4, 1.383e-3, 6.478e-3, 2.37e-2)]
    [InlineData("md14", 3.317e-6, 2.359e-4, 3.580e-3, 1.459e-2, 2.01e-2)]
    [InlineData("constant", 2.716e-6, 1.155e-4, 8.573e-4, 2.499e-3, 7.42e-3)]
    public void Rates_match_the_independent_table(string model, params double[] withinHz)
    {
        MergerRate rate = Population.AllOf(Runs.SettingsOf($"population.bbh.sfr={model}"))[0].Rate;

        Assert.All(
            withinHz.Zip([0.1, 0.4, 1, 2, 10]),
            row => Expect.Relative(row.First, 300 * rate.WithinHz(row.Second), row.Second < 10 ? 0.005 : 0.01));
    }

    [Theory]
    [InlineData(0.1, 460.3)]
    [InlineData(0.4, 2172.2)]
    [InlineData(1, 6607.7)]
    [InlineData(2, 15539.6)]
    public void Distances_match_Astropy(double redshift, double distanceMpc)
    {
        Assert.Equal(distanceMpc, Default.Cosmology.LuminosityDistanceMpc(redshift), 0.06);
        Assert.Equal(redshift, Default.Cosmology.RedshiftAt(distanceMpc), 1e-4);
    }

    [Fact]
    public void An_optimal_pulse_at_200_Mpc_has_the_configured_SNR()
    {
        float[] samples = new float[100];
        GaussianPulse.Add(samples, 50, 0.3, Default.AmplitudeSigma(200, antenna: 1), Default.HalfWidthSamples(0));

        Assert.Equal(80, Math.Sqrt(samples.Sum(sample => (double)sample * sample)), 1e-3);
    }

    [Fact]
    public void A_pulse_is_the_same_wherever_it_is_cut()
    {
        float[] whole = new float[100], cut = new float[100];
        GaussianPulse.Add(whole, 50, 0.7, 9, 4);
        GaussianPulse.Add(cut.AsSpan(0, 47), 50, 0.7, 9, 4);
        GaussianPulse.Add(cut.AsSpan(47), 3, 0.7, 9, 4);

        Assert.Equal(whole, cut);
        Assert.Equal(9 * Math.Exp(-0.5 * Math.Pow((44 - 50.7) / 4, 2)), whole[44], 1e-6);
    }

    [Fact]
    public void The_mean_square_antenna_response_is_one_fifth()
    {
        const int Draws = 400_000;
        var random = new SplitMix(1);
        double mean = Enumerable.Range(0, Draws).Average(_ => Math.Pow(Antenna.Response(Orientation.Draw(ref random)), 2));

        // A variable between 0 and 1 with a mean of 1/5 has a deviation of at most 2/5.
        Expect.Near(0.2, mean, 0.4 / Math.Sqrt(Draws));
        Assert.Equal(0.2, Antenna.Distribution.Sum(point => point.Share * point.Response * point.Response), 2e-4);
    }

    [Fact]
    public void Nearby_the_horizon_is_Euclidean()
    {
        const double Seconds = 1e12;
        double redshift = Horizon.Redshift(Default, eps: 0.95, Seconds)!.Value;

        Expect.Relative(-Math.Log(0.05), 300 * Default.Rate.WithinHz(redshift) * Seconds, 1e-6);
        Expect.Relative(
            Horizon.EuclideanDistanceMpc(300, 0.95, Seconds), Default.Cosmology.LuminosityDistanceMpc(redshift), 0.005);
    }

    [Fact]
    public void There_is_no_horizon_before_the_first_event_is_likely() =>
        Assert.Null(Horizon.Redshift(Default, eps: 0.95, seconds: 10));
}
