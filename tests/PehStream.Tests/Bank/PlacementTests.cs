using System.Numerics;
using FftFlat;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Search.Bank.Placement;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Bank;

public sealed class PlacementTests
{
    private static readonly AsdCurve Noise = BuiltInCurves.Of("design");
    private static readonly SketchGrid Grid = new(Noise, new BankSettings().Band);

    [Theory]
    [InlineData(12, 30, 0)]
    [InlineData(25, 150, 0.5)]
    public void A_bank_keeps_97_per_cent_of_the_SNR_of_99_in_100_pairs(double minMass, double maxMass, double maxSpin)
    {
        const int Pairs = 300;
        Binary[] bank = BankPlacer.Place(new BinaryRange(minMass, maxMass, maxSpin), Grid);
        (Binary Binary, Complex[] Wave)[] templates = [.. bank.Select(binary => (binary, Whitened(binary)))];
        var random = new SplitMix(99);
        double Between(double low, double high) => double.Lerp(low, high, random.NextUniform());
        bool IsKept(Binary pair)
        {
            Complex[] wave = Whitened(pair);
            return templates.OrderBy(each => Math.Abs(Seconds(each.Binary) - Seconds(pair)))
                .Any(each => Match(wave, each.Wave) >= 0.97);
        }

        int missed = Enumerable.Range(0, Pairs).Count(_ => !IsKept(
            new Binary(
                Between(minMass, maxMass), Between(minMass, maxMass), Between(-maxSpin, maxSpin), Between(-maxSpin, maxSpin))));

        // At 1 in 100, more than 8 of 300 are missed for one seed in 270.
        Assert.InRange(missed, 0, 8);
        Assert.InRange(bank.Length, 50, 1500);
        Assert.All(bank, binary =>
            Assert.True(binary.Mass2Solar >= minMass && binary.Mass1Solar <= maxMass && Math.Abs(binary.Spin1z) <= maxSpin));
    }

    [Fact]
    public void A_range_of_one_binary_is_a_bank_of_one() =>
        Assert.Equal([new Binary(30, 30)], BankPlacer.Place(new(30, 30, 0), Grid));

    [Fact]
    public void A_population_gives_its_own_templates_the_weight_and_leaves_none_without()
    {
        var range = new BinaryRange(10, 60, 0);
        Binary[] bank = BankPlacer.Place(range, Grid);
        Settings light = Runs.SettingsOf("population.bbh.mass1=11", "population.bbh.mass2=10", "population.bbh.max_spin=0");
        double LightShare(float[] priors) => priors.Where((_, i) => Seconds(bank[i]) > Seconds(new Binary(20, 20))).Sum();

        float[] uniform = TemplatePriors.Uniform(bank, range, Grid);
        float[] ofLight = TemplatePriors.Of(bank, Population.AllOf(light), Grid);

        Assert.InRange(LightShare(uniform), 0.02, 0.15);
        Assert.InRange(LightShare(ofLight), 0.9, 1);
        Assert.All([uniform, ofLight], priors => Assert.Equal(1, priors.Sum(), 1e-4));
        Assert.All(ofLight, prior => Assert.InRange(prior, 0.049 / bank.Length, 1));
    }

    private static double Seconds(Binary binary) => Math.Pow(binary.MassSeconds, -5.0 / 3) / binary.Eta;

    private static Complex[] Whitened(Binary binary)
    {
        const int BinsPerHz = 2;
        var waveform = new PhenomD(binary);
        Complex At(double hz) => hz < 20
            ? 0
            : Complex.FromPolarCoordinates(waveform.AmplitudeAt(hz) / Noise.At(hz), -waveform.PhaseRadiansAt(hz));
        Complex[] wave = [.. Enumerable.Range(0, 512 * BinsPerHz).Select(bin => At((double)bin / BinsPerHz))];
        double norm = Math.Sqrt(wave.Sum(value => value.Magnitude * value.Magnitude));
        return Array.ConvertAll(wave, value => value / norm);
    }

    private static double Match(Complex[] first, Complex[] second)
    {
        var product = new Complex[4 * first.Length];
        for (int bin = 0; bin < first.Length; bin++)
        {
            product[bin] = first[bin] * Complex.Conjugate(second[bin]);
        }

        new FastFourierTransform(product.Length).Forward(product);
        return product.Max(value => value.Magnitude);
    }
}
