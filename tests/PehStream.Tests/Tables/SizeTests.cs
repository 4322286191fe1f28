using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Inference;
using PehStream.Pipeline;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>Which column is taken for the distance or the brightness, and in what unit.</summary>
public sealed class SizeTests : IDisposable
{
    private const double GlyPerMpc = 0.003261563777;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("gps,distance_Glyr", GlyPerMpc)]
    [InlineData("gps,distance (billion light-years)", GlyPerMpc)]
    [InlineData("gps,Distance/Gpc", 1e-3)]
    [InlineData("gps,distanceGpc", 1e-3)]
    [InlineData("gps,D_L [Gpc]", 1e-3)]
    [InlineData("gps,lum_dist_gpc", 1e-3)]
    [InlineData("gps,distance in gigaparsecs", 1e-3)]
    [InlineData("gps,\"distance (median, Gpc)\"", 1e-3)]
    [InlineData("gps,distance [10**3 Mpc]", 1e-3)]
    [InlineData("gps,distance_m", 3.0856775814913673e22)]
    [InlineData("gps,distance\ns,Gpc", 1e-3)]
    [InlineData("gps,distance\n,[kpc]", 1e3)]
    [InlineData("gps,distance\n# s,Gpc", 1e-3)]
    [InlineData("# Distances are in Gpc.\ngps,distance", 1e-3)]
    [InlineData("# distances are in units of 100 Mpc\ngps,distance", 1e-2)]
    [InlineData("# Distances are reported in units of 10 Mpc\ngps,distance", 0.1)]
    [InlineData("# Column 2: luminosity distance (median of the posterior) to the source in Gpc\ngps,distance", 1e-3)]
    [InlineData("# distance from Earth in units of 1e25 cm\ngps,distance", 0.30856775814913673)]
    [InlineData("# distance as worked out by us in Mpc\ngps,distance", 1)]
    [InlineData("# distances as reported in GWTC-3\ngps,distance [Mpc]", 1)]
    [InlineData("# distances are stored in float32; distance as reported in GCN\ngps,distance", 1)]
    [InlineData("# Distances use Planck15 with H0 in units of km/s/Mpc\ngps,distance", 1)]
    [InlineData("# distance to the source in parentheses\ngps,distance", 1)]
    [InlineData("# d_L/Gpc\ngps,distance", 1e-3)]
    [InlineData("# distances in millions of light years\ngps,distance", 1000 * GlyPerMpc)]
    [InlineData("# units: s, Gpc\ngps,distance", 1e-3)]
    [InlineData("# distance_unit = Gpc\ngps,distance", 1e-3)]
    [InlineData("Made-up events (distances in Mly)\ngps,distance", 1000 * GlyPerMpc)]
    [InlineData("gps,distance\n# gps in seconds, distance in Gpc", 1e-3)]
    [InlineData("# %ECSV 1.0\n# ---\n# meta: {distance_unit: Gpc}\ngps,distance", 1e-3)]
    [InlineData("# %ECSV 1.0\n# ---\n# datatype:\n# - name: distance\n#   datatype: float64\n#   unit: kpc\ngps,distance", 1e3)]
    [InlineData("# H0 = 67.7 km/s/Mpc; the rate is 20 Gpc^-3 yr^-1; complete to a distance of 1 Gpc\ngps,distance", 1)]
    [InlineData("# The horizon distance is in Gpc\ngps,distance", 1)]
    [InlineData("# units: distance [Gpc] mass [M_sun]\ngps,distance", 1e-3)]
    [InlineData("# distances from M. Smith, converted from Gpc to Mpc; arm length in km\ngps,distance", 1)]
    [InlineData("gps,distance (90% CL)", 1)]
    [InlineData("gps,distance_median", 1)]
    public void A_unit_is_used_wherever_it_stands_and_in_any_case(string header, double unitsPerMpc)
    {
        string text = Table(header, i => $"{TimesGps[i]},{DistancesMpc[i] * unitsPerMpc}");

        Assert.All([text, text.ToUpperInvariant(), text.ToLowerInvariant()], spelt =>
        {
            AssertSizes(Read(spelt));
            Assert.Empty(Read(spelt).Warnings);
        });
    }

    [Fact]
    public void Each_row_may_have_a_unit_of_its_own() => AssertSizes(
        Read(Table("gps,distance,unit", i => $"{TimesGps[i]},{DistancesMpc[i] / (i < 3 ? 1 : 1000)},{(i < 3 ? "Mpc" : "Gpc")}")));

    [Fact]
    public void A_description_gives_its_unit_or_raises_a_doubt()
    {
        static string Described(string description) => Table(
            $"# %ECSV 1.0\n# ---\n# datatype:\n# - {{name: distance, description: '{description}'}}\ngps,distance",
            i => $"{TimesGps[i]},{DistancesMpc[i] / 100}");

        AssertSizes(Read(Described("Distance from Earth [100 Mpc]")));
        Expect.Refusal("It could be Mpc", () => Read(Described("From the redshift, in units of 100 Mpc")));
    }

    [Fact]
    public void The_unit_of_another_column_is_not_taken() =>
        AssertSizes(Read(
            Table("# offset in kpc, distance as published\ngps,offset,distance", i => $"{TimesGps[i]},3,{DistancesMpc[i]}")));

    [Theory]
    [InlineData("gps,distance [furlong]", "'furlong', by its name")]
    [InlineData("gps,distance_furlong", "'furlong' in its name")]
    [InlineData("gps,distance\ns,furlong", "'furlong', by its unit")]
    [InlineData("# distance_unit: furlong\ngps,distance", "'furlong', by the remark")]
    [InlineData("# distance [furlong]\ngps,distance", "'furlong', by the remark")]
    [InlineData("# distance unit: Hubble radii\ngps,distance", "'Hubble radii', by the remark")]
    [InlineData("# distances in furlongs\ngps,distance", "'furlongs', by the remark")]
    [InlineData("gps,distance [Mpc/h]", "no known unit")]
    [InlineData("gps,distance_Mpc_h", "no known unit")]
    [InlineData("gps,distance_cMpc", "no known unit")]
    [InlineData("# distances in h^-1 Mpc\ngps,distance", "no known unit")]
    [InlineData("# distance is given as m-M\ngps,distance", "no known unit")]
    [InlineData("# h^-1 Mpc throughout\ngps,distance", "It could be Mpc")]
    [InlineData("# distances converted from Gly\ngps,distance", "It could be Mpc")]
    [InlineData("# distances in Gpc\ngps,distance_mpc", "two units")]
    [InlineData("# Distances are reported in furlongs\ngps,distance", "'furlongs', by the remark")]
    [InlineData("# distance as worked out by us in units of 10 Mpc\ngps,distance", "It could be Mpc")]
    [InlineData("# distance as worked out by us in units of c/H0\ngps,distance", "It could be Mpc")]
    [InlineData("# distance as worked out by us [1e25 cm]\ngps,distance", "It could be Mpc")]
    [InlineData("# distance from the host's centre in kpc\ngps,distance", "It could be Mpc")]
    [InlineData("# Distances, from the posteriors, are in units of 10 Mpc\ngps,distance", "It could be Mpc")]
    [InlineData("# Distances (max likelihood) are in units of 10 Mpc\ngps,distance", "It could be Mpc")]
    [InlineData("# A survey on Gpc scales\ngps,distance", "It could be Mpc")]
    [InlineData("# distance: comoving, in Gpc\ngps,distance", "something else by the remark")]
    [InlineData("gps,distance (z)", "holds redshifts")]
    [InlineData("gps,distance (comoving)", "another kind of distance")]
    [InlineData("gps,distance\ns,mag", "distance moduli")]
    public void An_unknown_or_doubtful_unit_is_refused_until_the_user_gives_one(string header, string cause)
    {
        string text = Table(header, i => $"{TimesGps[i]},{DistancesMpc[i] / 1000}");
        TableOptions options =
            Options with { DistanceColumn = header.EndsWith("(z)", StringComparison.Ordinal) ? null : NameIn(header) };

        Expect.Refusal(cause, () => Read(text, options));
        AssertSizes(Read(text, options with { DistanceUnit = "gpc" }));
    }

    [Theory]
    [InlineData("distance_upper", "error bars")]
    [InlineData("e_Dist", "error bars")]
    [InlineData("distance_modulus", "distance moduli")]
    [InlineData("logD", "logarithms")]
    [InlineData("eff_distance", "another kind")]
    public void A_column_that_is_named_for_something_else_is_refused(string name, string cause) =>
        Expect.Refusal(cause, () => Read($"gps,{name}\n1,500\n", Options with { DistanceColumn = name }));

    [Theory]
    [InlineData("Distance+,Distance-,Distance (Mpc)")]
    [InlineData("+Distance,Distance (error),distance [Mpc]")]
    [InlineData("Distance (+),Distance \u00B1,Distance (Mpc)")]
    [InlineData("Distance (-),Distance (+),Distance (Mpc)")]
    [InlineData("e_Dist,dist_err,Dist")]
    public void An_error_bar_is_passed_over(string names) =>
        AssertSizes(Read(Table($"gps,{names}", i => $"{TimesGps[i]},90,80,{DistancesMpc[i]}")));

    [Theory]
    [InlineData("distance", 1e-3, null, "Is it Gpc, or a redshift?")]
    [InlineData("distance_mpc", 1e-3, null, "very near")]
    [InlineData("distance_bilby", 1, null, "taken as Mpc")]
    [InlineData("distance_mpc", 1e-3, "Gpc", "has Mpc, but it is read in the unit Gpc")]
    public void An_unlikely_or_overruled_unit_gets_a_warning(string name, double scale, string? given, string warning)
    {
        string text = Table($"gps,{name}", i => $"{TimesGps[i]},{DistancesMpc[i] * scale}");

        Assert.Contains(
            warning, Assert.Single(Read(text, Options with { DistanceColumn = name, DistanceUnit = given }).Warnings));
    }

    [Fact]
    public void A_unit_in_the_schema_of_Arrow_is_not_overlooked() =>
        Expect.Refusal("has Gpc", () => Read(File.ReadAllBytes(Fixture("arrow-unit.parquet"))));

    [Theory]
    [InlineData("z", "z", null)]
    [InlineData("Redshift (host)", "redshift", null)]
    [InlineData("redshift", null, "redshift")]
    [InlineData("value", "value", "z")]
    public void A_redshift_stands_for_the_distance_when_it_is_asked_for(string name, string? column, string? unit)
    {
        // By Astropy's FlatLambdaCDM(70, 0.3).
        string path = _folder.Write("z.csv", $"gps,distance,{name}\n100,5,1\n200,5,0.1\n");
        var fitter = new RateFitter { Overrides = ["cosmology.h0=70", "cosmology.omega_m=0.3"] };

        RateFit fit = fitter.FitTable(path, new TableOptions { DistanceColumn = column, DistanceUnit = unit });

        Assert.Equal([6607.66, 460.3], fit.Records.Select(each => Math.Round(each.Value, 2)));
    }

    [Theory]
    [InlineData("gps,peak_mag")]
    [InlineData("gps,Vmag")]
    [InlineData("gps,magV")]
    [InlineData("gps,brightness [AB mag]")]
    [InlineData("gps,brightness\ns,mag")]
    [InlineData("# brightness is in magnitudes\ngps,brightness")]
    [InlineData("# brightnesses are in magnitudes\ngps,brightness")]
    [InlineData("# brightness: peak brightness in AB magnitudes\ngps,brightness")]
    [InlineData("# brightness is the extinction-corrected PSF magnitude at peak\ngps,brightness")]
    public void Magnitudes_give_the_fit_of_their_fluxes(string header)
    {
        static double MagnitudeOf(double flux) => 22.5 - (2.5 * Math.Log10(flux));
        RateFit Fit(string text, string column, double floor) => new RateFitter().FitTable(
            _folder.Write("table.csv", text),
            new TableOptions { AmplitudeColumn = column },
            new FitOptions { MinBrightness = floor });
        string magnitudes = Table(header, i => $"{TimesGps[i]},{MagnitudeOf(DistancesMpc[i])}") + "1255000000,99\n";

        RateFit fluxes = Fit(Table("gps,flux", i => $"{TimesGps[i]},{DistancesMpc[i]}"), "flux", floor: 300);
        RateFit converted = Fit(magnitudes, NameIn(header), MagnitudeOf(300));

        Assert.Equal([750, 875], converted.Records.Select(each => Math.Round(each.Value, 6)));
        Assert.Equal(fluxes.PowerLaws[0].Slope.Median, converted.PowerLaws[0].Slope.Median, 1e-6);
    }

    [Theory]
    [InlineData("abs_mag", -19.5, "too bright to be apparent")]
    [InlineData("log_flux", 1.5, "logarithms")]
    public void A_size_that_is_no_brightness_is_refused(string name, double value, string cause) =>
        Expect.Refusal(
            cause, () => Read(Table($"gps,{name}", i => $"{TimesGps[i]},{value}"), Options with { AmplitudeColumn = name }));

    [Theory]
    [InlineData("# flux spans two orders of magnitude\ngps,flux")]
    [InlineData("# flux limit 20.5 mag\ngps,flux")]
    [InlineData("# flux: magnitude of the filter's output\ngps,flux")]
    [InlineData("# flux: worked out from the r-band magnitude\ngps,flux")]
    [InlineData("# Fluxes in uJy (AB magnitude zero point 23.9)\ngps,flux")]
    [InlineData("# brightness is in nanomaggies (1 at magnitude 22.5)\ngps,brightness")]
    [InlineData("# brightness in Jy at peak magnitude\ngps,brightness")]
    [InlineData("# brightness = 10**(-0.4*(mag-23.9))\ngps,brightness")]
    [InlineData("# Peak fluxes used in the log(N)-log(S) plot\ngps,flux")]
    [InlineData("# flux (scatter 0.1 dex; see the log of observations)\ngps,flux")]
    [InlineData("# AB mag = 23.9 - 2.5 log10(flux)\ngps,flux")]
    [InlineData("# flux is drawn uniformly in log10\ngps,flux")]
    [InlineData("# flux: as in the observing log, for a log N - log S plot\ngps,flux")]
    public void A_remark_that_only_mentions_magnitudes_or_logarithms_leaves_fluxes_alone(string header) =>
        Assert.Equal([new CatalogEvent(1, 18)], Read($"{header}\n1,18\n").Events());

    [Theory]
    [InlineData("gps,flux,flux_unit\n1,5,Jy\n2,700,mJy\n", "not the unit of the rows above")]
    [InlineData("# flux: log10 of the peak\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# flux: base-10 logarithm of the peak flux\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# flux: natural log of the peak\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# The log10 of the flux is given\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# flux is on a log scale\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# flux: base-10 log\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# fluxes are log10\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# flux: peak flux (log10)\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("# flux is given as ln(F/Jy)\ngps,flux\n1,2.5\n", "logarithms")]
    [InlineData("gps,distance,unit\n1,500,Mpc/h\n", "no known unit")]
    [InlineData("""{"columns": ["gps", "distance"], "units": ["s", "Mpc/h"], "data": [[1, 500]]}""", "no known unit")]
    [InlineData("gps;distance\n1;947\n2;1.043\n", "thousands separator")]
    public void Sizes_in_doubtful_units_are_refused(string text, string cause) => Expect.Refusal(cause, () => Read(text));

    [Fact]
    public void Magnitudes_that_nothing_names_show_in_their_slope()
    {
        string path = _folder.Write("g.csv", Table("gps,g", i => $"{TimesGps[i]},{18 + (DistancesMpc[i] / 1000)}"));

        RateFit fit = new RateFitter().FitTable(path, new TableOptions { AmplitudeColumn = "g" });

        Assert.Contains("noise, logarithms or magnitudes", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void The_magnitude_of_a_strain_is_a_brightness() => Assert.Equal(
        [new CatalogEvent(1, 2e-21)], Read("gps,magnitude\n1,2e-21\n", Options with { AmplitudeColumn = "magnitude" }).Events());

    [Fact]
    public void A_record_of_nines_gets_a_warning() =>
        Assert.Contains("9999 as its brightest, in line 3", Assert.Single(Read("gps,flux\n100,5\n900,9999\n").Warnings));

    private static string NameIn(string header) =>
        header.Split('\n').First(line => line.StartsWith("gps,", StringComparison.Ordinal))[4..];
}
