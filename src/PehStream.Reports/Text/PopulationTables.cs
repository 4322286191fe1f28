using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Sky;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference.Response;

namespace PehStream.Reports.Text;

/// <summary>The population model by redshift, and the horizon that follows from it.</summary>
internal static class PopulationTables
{
    private static readonly double[] Redshifts = [0.01, 0.05, 0.1, 0.2, 0.4, 0.7, 1, 2, 5, 10];
    private static readonly double[] Days = [1 / 1440.0, 1 / 24.0, 1, 7, 30, 120, 365.25, 3652.5];

    public static JsonObject ToJson(Settings settings) => new()
    {
        ["sigma_strain"] = settings.Detector.SigmaStrain,
        ["populations"] = Json.List(Population.AllOf(settings), ToJson),
    };

    public static string ToText(Settings settings) => string.Join('\n', Population.AllOf(settings).Select(ToText));

    private static IEnumerable<Shell> Shells(Population population)
    {
        Func<double, double> evolution = Evolution.Of(
            population.Settings.StarFormation, population.Settings.DelayGyr, population.Cosmology);
        return Redshifts
            .Where(z => z <= population.Settings.MaxRedshift)
            .Select(z => new Shell(
                z,
                population.Cosmology.LuminosityDistanceMpc(z),
                evolution(z),
                population.Settings.R0 * population.Rate.PerRedshiftHz(z),
                population.Settings.R0 * population.Rate.WithinHz(z)));
    }

    private static IEnumerable<Band> Bands(Population population) =>
        Days.Select(days => BandAfter(days * SampleClock.SecondsPerDay, population));

    private static Band BandAfter(double seconds, Population population)
    {
        double r0 = population.Settings.R0;
        double? Euclidean(double eps) => r0 > 0 ? Horizon.EuclideanDistanceMpc(r0, eps, seconds) : null;
        double? Redshift(double eps) => Horizon.Redshift(population, eps, seconds);
        double? Distance(double eps) => Redshift(eps) is { } z ? population.Cosmology.LuminosityDistanceMpc(z) : null;
        double LouderThanHz(double amplitudeSigma) => r0 * Antenna.LouderThanHz(population, amplitudeSigma);
        static (double?, double?) Edges(Func<double, double?> at) => (at(Horizon.UnlikelyEps), at(Horizon.LikelyEps));
        return new Band(seconds, Edges(Redshift), Edges(Distance), Edges(Euclidean), ExpectedHorizon.Band(LouderThanHz, seconds));
    }

    private static JsonObject ToJson(Population population)
    {
        static JsonObject Of((double? Low, double? High) edges) => new() { ["low"] = edges.Low, ["high"] = edges.High };
        return new JsonObject
        {
            ["name"] = population.Settings.Name,
            ["r0"] = population.Settings.R0,
            ["sfr"] = Names.Of(population.Settings.StarFormation),
            ["universal_rate_hz"] = population.Settings.R0 * population.Rate.UniversalHz,
            ["rates"] = Json.List(Shells(population), shell => new JsonObject
            {
                ["redshift"] = shell.Redshift,
                ["luminosity_distance"] = shell.DistanceMpc,
                ["evolution"] = shell.Evolution,
                ["rate_per_redshift_hz"] = shell.PerRedshiftHz,
                ["rate_within_hz"] = shell.WithinHz,
            }),
            ["horizon"] = Json.List(Bands(population), band => new JsonObject
            {
                ["seconds"] = band.Seconds,
                ["redshift"] = Of(band.Redshift),
                ["luminosity_distance"] = Of(band.DistanceMpc),
                ["euclidean_distance"] = Of(band.EuclideanMpc),
                ["amplitude_sigma"] = Of(band.AmplitudeSigma),
            }),
        };
    }

    private static string ToText(Population population)
    {
        static string Of((double? Low, double? High) edges) => $"{Grid.Number(edges.Low)} to {Grid.Number(edges.High)}";
        var shells = Grid.Of(
            Shells(population),
            ("z", shell => $"{shell.Redshift}"),
            ("d_L, Mpc", shell => $"{shell.DistanceMpc:F1}"),
            ("e(z)", shell => Grid.Number(shell.Evolution)),
            ("dR/dz, /s", shell => $"{shell.PerRedshiftHz:0.000e0}"),
            ("R(<z), /s", shell => $"{shell.WithinHz:0.000e0}"));
        var bands = Grid.Of(
            Bands(population),
            ("time", band => Durations.Rounded(band.Seconds)),
            ("nearest z", band => Of(band.Redshift)),
            ("its d_L, Mpc", band => Of(band.DistanceMpc)),
            ("Euclidean, Mpc", band => Of(band.EuclideanMpc)),
            ("loudest pulse, sigma", band => Of(band.AmplitudeSigma)));
        PopulationSettings settings = population.Settings;
        return $"Population {settings.Name}: r0 = {settings.R0} Gpc^-3 yr^-1, {Names.Of(settings.StarFormation)}\n"
            + $"{shells.ToText()}\nThe 90% band of its probability event horizon\n{bands.ToText()}";
    }

    private sealed record Shell(double Redshift, double DistanceMpc, double Evolution, double PerRedshiftHz, double WithinHz);

    private sealed record Band(
        double Seconds,
        (double?, double?) Redshift,
        (double?, double?) DistanceMpc,
        (double?, double?) EuclideanMpc,
        (double?, double?) AmplitudeSigma);
}
