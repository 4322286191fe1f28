using System.Text.Json.Nodes;

namespace PehStream.Tests.Cli;

public sealed class CatalogTests
{
    [FactNeeding(Need.PublicData)]
    public async Task GWTC_gives_its_records_and_its_rate()
    {
        JsonNode fit = await FitAsync(
            "gwosc_GWTC_cumulative_2026.csv",
            "--segments",
            Repository.DataFile("segments/H1L1_O1-O4a.txt"),
            "--where",
            "mass_2_source>3",
            "--sfr", "constant", "--max-distance", "1000");
        (double, double, double) Rate(int i) =>
            (Tenths(fit["estimates"]![i]!["r0"]), Tenths(fit["estimates"]![i]!["low"]), Tenths(fit["estimates"]![i]!["high"]));

        Assert.Equal((391, 152), ((int)fit["rows"]!["read"]!, (int)fit["events"]!));
        Assert.Equal(497.67, (double)fit["live_seconds"]! / 86_400, 0.01);
        Assert.Equal(
            ["GW150914", "GW151226", "GW200202_154313", "GW230627_015337"], Records(fit).Select(each => (string)each["name"]!));
        Assert.Equal([470, 460, 410, 305], Records(fit).Select(each => (double)each["value"]!));
        Assert.Equal([(12.9, 5.1, 26.2), (6.0, 3.9, 8.7)], [Rate(0), Rate(1)]);
        Assert.Contains("Completeness", $"{fit["assumptions"]}");
    }

    [FactNeeding(Need.PublicData)]
    public async Task Of_several_versions_of_an_event_the_latest_counts()
    {
        JsonNode fit = await FitAsync("gwosc_v2_event-versions_2025.csv");

        Assert.True((int)fit["rows"]!["older_version"]! > 0);
        Assert.Single(Records(fit), each => (string)each["name"]! == "GW150914");
    }

    [FactNeeding(Need.PublicData)]
    public async Task BATSE_gives_its_records_a_slope_and_a_forecast()
    {
        JsonNode fit = await FitAsync("batse_heasarc.txt", "--amplitude-column", "flux_1024");

        Assert.Equal((2702, 2132, 6), ((int)fit["rows"]!["read"]!, (int)fit["events"]!, Records(fit).Length));
        Assert.Equal(163.3439, (double)Records(fit)[^1]["value"]!);
        Assert.Equal(new DateTime(1996, 9, 24), PehStream.Formats.Time.GpsTime.ToUtc((double)Records(fit)[^1]["time"]!).Date);
        Assert.InRange((double)fit["power_laws"]![0]!["slope"]!["median"]!, 0.7, 1.5);
        Assert.InRange((double)fit["forecasts"]![0]!["probability"]!, 0.05, 0.95);
    }

    [FactNeeding(Need.PublicData)]
    public async Task The_loudest_Swift_burst_is_130427A()
    {
        JsonNode last = Records(await FitAsync("swift_bat_peakflux_2017.txt"))[^1];

        Assert.Equal(("130427A", 331), ((string)last["name"]!, (double)last["value"]!));
    }

    private static double Tenths(JsonNode? number) => Math.Round((double)number!, 1);

    private static JsonNode[] Records(JsonNode fit) => [.. fit["records"]!.AsArray()!];

    private static Task<JsonNode> FitAsync(string file, params string[] arguments) =>
        Tool.JsonAsync(["fit", Repository.DataFile($"catalogs/{file}"), .. arguments]);
}
