using PehStream.Core.Configuration;
using PehStream.Formats.Tables;

namespace PehStream.Tests.Strain;

public sealed class CurveTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, 400)]
    [InlineData(20, 100)]
    [InlineData(100, 4)]
    [InlineData(200, 8)]
    [InlineData(5000, 40)]
    public void A_curve_is_straight_on_logarithmic_axes_and_level_beyond_its_ends(double hz, double expected) =>
        Expect.Relative(3 * expected, new AsdCurve([(10, 400), (100, 4), (1000, 40)]).Times(3).At(hz), 1e-12);

    // The values of LIGO's tables at 200 Hz.
    [Theory]
    [InlineData("o4", 3.208e-24)]
    [InlineData("design", 3.734e-24)]
    public void A_built_in_curve_is_read_by_its_name(string name, double asd)
    {
        Expect.Relative(asd, NoiseCurve.AsdAt(name, 200), 0.01);
        Expect.Relative(asd, NoiseCurve.Of(new DetectorSettings { NoiseCurve = name }).At(200), 0.01);
        Expect.Refusal("does not reach 1 Hz", () => NoiseCurve.AsdAt(name, 1));
    }

    /// <summary>The median over a tenth of the frequency on each side leaves the lines out.</summary>
    [TheoryNeeding(Need.PublicData)]
    [InlineData("design", "aLIGO_ZERO_DET_high_P_asd.txt", 0.003)]
    [InlineData("o4", "aLIGO_O4_high_asd.txt", 0.04)]
    public void A_built_in_curve_follows_its_table(string name, string file, double tolerance)
    {
        AsdCurve table = NoiseCurve.Of(new DetectorSettings { NoiseCurve = Repository.DataFile($"noise-curves/{file}") });
        var fit = BuiltInCurves.Of(name);
        for (double hz = 16.5; hz < 3500; hz *= 1.1)
        {
            IEnumerable<double> ratios = Enumerable.Range(-20, 41).Select(i => hz * (1 + (i / 200.0)))
                .Select(near => fit.At(near) / table.At(near));
            Assert.Equal(1, ratios.Order().ElementAt(20), tolerance);
        }
    }

    [Fact]
    public void A_detector_without_a_curve_has_the_shape_of_o4_through_its_own_ASD()
    {
        AsdCurve curve = NoiseCurve.Of(new DetectorSettings { Asd = 5e-23, NoiseCurveHz = 40 });

        Expect.Relative(5e-23, curve.At(40), 1e-9);
        Expect.Relative(Bench.O4.At(300) / Bench.O4.At(40), curve.At(300) / curve.At(40), 1e-9);
    }

    [Fact]
    public void A_file_is_read_in_order_and_what_lies_below_the_band_does_not_count()
    {
        string path = _folder.Write("curve.txt", "1000 1e-23\n1 1e-10\n9 1e-21\n");

        Assert.Equal([1, 1e-10, 9, 1e-21, 1000, 1e-23], NoiseCurve.ValuesOf(path));
        Assert.Equal(1e-21, NoiseCurve.Of(new DetectorSettings { NoiseCurve = path }).At(9));
    }

    [Fact]
    public void Zeros_beyond_the_ends_of_a_curve_are_left_out() => Assert.Equal(
        1e-23,
        NoiseCurve.Of(new() { NoiseCurve = _folder.Write("curve.txt", "5 0\n12 0\n15 1e-23\n1000 1e-23\n1024 0") }).At(12));

    [Fact]
    public void A_name_that_is_no_file_gets_the_list_of_built_in_curves() =>
        Expect.Refusal("design and o4", () => NoiseCurve.AsdAt(_folder["aligo"], hz: 100));

    [Theory]
    [InlineData("10 1e-44\n1000 1e-46", "take its square root")]
    [InlineData("100 1e-23\n1000 1e-23", "too narrow")]
    [InlineData("10 1e-23\n300 1e-23", "too narrow")]
    [InlineData("10 1e-23\n60 1e-10\n1000 1e-23", "at 60 Hz")]
    [InlineData("0 0\n10 1e-23\n60 0\n1000 1e-23", "line 3")]
    [InlineData("10 1e-23\n60 nan\n1000 1e-23", "line 2")]
    public void A_curve_that_is_unfit_for_strain_is_refused(string text, string cause) =>
        Expect.Refusal(cause, () => NoiseCurve.Of(new DetectorSettings { NoiseCurve = _folder.Write("curve.txt", text) }));
}
