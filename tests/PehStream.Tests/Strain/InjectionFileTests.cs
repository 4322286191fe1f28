using PehStream.Core.Configuration;
using PehStream.Core.Detectors.Strain;
using PehStream.Core.Results;
using PehStream.Core.Sky.Binaries;
using PehStream.Formats.Catalogs;

namespace PehStream.Tests.Strain;

public sealed class InjectionFileTests : IDisposable
{
    private const string Header = "time,mass1,mass2,distance,ra,dec,psi,inclination,phase";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Mergers_come_in_order_of_time_with_the_heavier_body_first()
    {
        List<GivenMerger> mergers = Read(
            $"{Header},spin1z,spin2z,snr_H1\n200,30,20,400,1,-1,2,3.141593,4,0.1,0.2,x\n100,5,9,50,6,1,0,0,-1,0.3,-0.4,\n");

        Assert.Equal(
            [100, 9, 5, -0.4, 0.3, 50, 6, 1, 0, 0, -1, 200, 30, 20, 0.1, 0.2, 400, 1, -1, 2, 3.141593, 4],
            InjectionFile.ValuesOf(mergers));
    }

    [Fact]
    public void Spins_are_optional_and_a_distance_may_name_its_unit()
    {
        GivenMerger merger = Read($"{Header.Replace("distance", "distance [Gpc]")}\n200,30,20,2,1,1,1,1,1\n").Single();

        Assert.Equal((new Binary(30, 20), 2000), (merger.Binary, merger.LuminosityDistanceMpc));
    }

    [Fact]
    public void Listed_rows_that_are_injected_again_give_the_same_strain()
    {
        Settings settings = Bench.SettingsOf(new() { GlitchRateHz = 0.1 }) with { Populations = [new() { R0 = 1000 }] };
        var sky = new StrainSky(settings, [], withPopulations: true);
        static string Line(Injection x) => FormattableString.Invariant(
            $"{x.Population},{x.TimeGps},{x.Mass1Solar},{x.Mass2Solar},{x.LuminosityDistanceMpc},{x.RightAscensionRadians},")
            + FormattableString.Invariant(
                $"{x.DeclinationRadians},{x.PsiRadians},{x.InclinationRadians},{x.PhaseRadians},{x.Spin1z},{x.Spin2z}\n");
        IEnumerable<string> lines =
            StrainTruth.OfEmulator(settings, sky, [Bench.O4]).Rows(Bench.Range(0, 250)).Select(listed => Line(listed.Row));

        List<GivenMerger> again =
            Read($"population,{Header.Replace("distance", "luminosity_distance")},spin1z,spin2z\n{string.Concat(lines)}");

        double[] expected = Bench.Waves(sky).Seconds(0, 100);
        Assert.Contains(expected, sample => sample != 0);
        Bench.AssertSame(expected, Bench.Waves(Bench.SkyOf(settings, [.. again])).Seconds(0, 100));
    }

    [Theory]
    [InlineData("200,30,,400,1,1,1,1,1,0", "mass2' is blank")]
    [InlineData("200,30,20,400,1,1,1,1,1,", "spin1z' is blank")]
    [InlineData("200,30,20,400,111.7,1,1,1,1,0", "not degrees")]
    [InlineData("200,30,20,400,1,2,1,1,1,0", "-pi/2 to pi/2")]
    [InlineData("200,30,20,400,1,1,1,-0.5,1,0", "0 to pi")]
    [InlineData("200,30,20,0,1,1,1,1,1,0", "a distance from")]
    [InlineData("200,6e31,20,400,1,1,1,1,1,0", "a mass from")]
    [InlineData("200,3000,1,400,1,1,1,1,1,0", "within a factor of 1000")]
    [InlineData("200,30,20,400,1,1,1,1,1,1.1", "a spin from")]
    [InlineData("#DIV/0!,30,20,400,1,1,1,1,1,0", "is not a number")]
    [InlineData("-5,30,20,400,1,1,1,1,1,0", "a GPS time")]
    public void A_bad_cell_is_refused_with_its_line(string row, string cause)
    {
        string text = $"{Header},spin1z\n100,30,20,400,1,1,1,1,1,0\n{row}\n";

        Expect.Refusal(cause, () => Read(text));
        Expect.Refusal("line 3", () => Read(text));
    }

    [Theory]
    [InlineData("time,mass1,mass2,distance,ra,dec,inclination,phase\n1,3,2,4,1,1,1,1\n", "no column 'psi'")]
    [InlineData("time,mass1,mass2,distance,ra (deg),dec,psi,inclination,phase\n1,3,2,4,1,1,1,1,1\n", "'deg'")]
    [InlineData("1,3,2,4,1,1,1,1,1\n", "no header")]
    [InlineData(Header + "\n", "lists no merger")]
    public void A_bad_table_is_refused(string text, string cause) => Expect.Refusal(cause, () => Read(text));

    [Theory]
    [InlineData("ra,", "ra [h],", "'h'")]
    [InlineData("dec,", "dec (°),", "'°'")]
    [InlineData("dec,", "dec [degree],", "'degree'")]
    [InlineData("ra,", "ra [deg (J2000)],", "'deg'")]
    [InlineData("ra,", "ra (deg [J2000]),", "'deg'")]
    [InlineData("distance", "distance [m]", "'m'")]
    [InlineData("mass1", "mass1 [Msun] (source)", "'source'")]
    [InlineData("time,", "time [MJD],", "'MJD'")]
    [InlineData("time,", "# %ECSV 1.0\n# - {name: ra, unit: hourangle, datatype: float64}\ntime,", "'hourangle'")]
    public void A_unit_that_is_stated_and_not_the_expected_one_is_refused(string heading, string stated, string cause) =>
        Expect.Refusal(cause, () => Read($"{Header.Replace(heading, stated)}\n200,30,20,400,1,1,1,1,1\n"));

    [Theory]
    [InlineData("time", "time [sec]")]
    [InlineData("time", "time (GPS seconds)")]
    [InlineData("mass1", "mass1 [M_sun] (detector frame)")]
    [InlineData("mass2", "mass2 [M☉]")]
    [InlineData("distance", "distance (luminosity) [Mpc]")]
    [InlineData("ra,", "ra (J2000) [rad],")]
    [InlineData("time", "time [GPS (s)]")]
    [InlineData("spin1z", "spin1z [-]")]
    [InlineData("time", "# %ECSV 1.0\n# - {name: spin1z, unit: '', datatype: float64}\ntime")]
    public void The_expected_units_may_be_stated(string heading, string stated)
    {
        const string Plain = Header + ",spin1z\n200,30,20,400,1,1,1,1,1,0.5\n";

        Assert.Equal(Read(Plain), Read(Plain.Replace(heading, stated)));
    }

    [Theory]
    [InlineData("chi1,chi2", "0.5,0.5", "'chi1'")]
    [InlineData("spin1z,s2z", "0.5,0.5", "'s2z'")]
    [InlineData("spin1z,spin2z,spin1x", "0.5,0.5,0.1", "'spin1x'")]
    [InlineData("spin1z,spin1z", "0.5,0.2", "twice")]
    public void Spins_that_would_be_left_out_are_refused(string headings, string cells, string cause) =>
        Expect.Refusal(cause, () => Read($"{Header},{headings}\n200,30,20,400,1,1,1,1,1,{cells}\n"));

    [Fact]
    public void Spins_that_add_nothing_are_ignored()
    {
        GivenMerger merger = Read($"{Header},spin1z,spin2z,spin1x,chi1\n200,30,20,400,1,1,1,1,1,0.5,0.2,0,0.5\n").Single();

        Assert.Equal(new Binary(30, 20, 0.5, 0.2), merger.Binary);
    }

    private List<GivenMerger> Read(string text) => InjectionFile.Read(_folder.Write("injections.csv", text));
}
