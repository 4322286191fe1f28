using System.Text.Json.Nodes;

namespace PehStream.Tests.Selection;

public sealed class SelectionCommandTests : IDisposable
{
    private const string Catalog = """
        commonName,GPS,luminosity_distance,mass_1_source,network_matched_filter_snr
        first,1245000000,900,30,12
        <b>bold</b>,1255000000,,30,12
        second,1375000000,2500,30,12
        third,1385000000,1500,30,12

        """;

    private static readonly string[] Gwtc =
    [
        Repository.DataFile("catalogs/gwosc_GWTC_cumulative_2026.csv"),
        "--selection", "lvk", "--where", "mass_2_source>3", "--where", "far<1",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Need.PublicData)]
    public async Task GWTC_from_O3_to_O4b_gives_the_rate_of_an_independent_calculation()
    {
        JsonNode fit = await Tool.JsonAsync(["fit", .. Gwtc, "--observing-runs", "O3,O4a,O4b"]);

        Assert.Equal([59, 86, 104], fit["selection"]!["runs"]!.AsArray().Select(run => (int)run!["observed"]!));
        Expect.Relative(14.39, (double)fit["best"]!["r0"]!, tolerance: 0.005);
        Expect.Relative(12.94, (double)fit["best"]!["low"]!, tolerance: 0.005);
        Expect.Relative(15.94, (double)fit["best"]!["high"]!, tolerance: 0.005);
        Assert.Empty(fit["warnings"]!.AsArray());
        Assert.Contains("nearer than the selection expects", $"{fit["assumptions"]}");
    }

    [FactNeeding(Need.PublicData)]
    public async Task The_first_two_runs_of_GWTC_lose_their_events_to_a_condition_on_far() =>
        Assert.Contains("Warning: There are far fewer events in O1 and O2", await Tool.OutputAsync(["fit", .. Gwtc]));

    [Fact]
    public async Task The_output_states_the_volume_time_the_masses_and_the_threshold()
    {
        string[] arguments = ["fit", _folder.Write("catalog.csv", Catalog), "--selection", "lvk"];

        JsonNode fit = await Tool.JsonAsync(arguments);
        string text = await Tool.OutputAsync(arguments);

        JsonNode selection = fit["selection"]!;
        Assert.Equal(("counts", "powerlaw"), ((string)fit["best"]!["method"]!, (string)fit["best"]!["sfr"]!));
        Assert.Equal(("GWTC-3's Power Law + Peak", 1), ((string)selection["masses"]!, (double)selection["far_per_year"]!));
        Expect.Relative(3.92 + 6.11, (double)selection["vt"]!, tolerance: 0.005);
        Expect.Relative(3 * 3.92 / (3.92 + 6.11), (double)selection["runs"]![0]!["expected"]!, tolerance: 0.005);
        Assert.Contains("(1+z)^2.9, for masses that are GWTC-3's Power Law + Peak and a false-alarm rate under 1 a year", text);
        Assert.Matches(@"O4a +237 +6\.11 +1\.8 +2\n", text);
    }

    [Fact]
    public async Task A_GWOSC_catalog_without_a_selection_is_pointed_to_one()
    {
        JsonNode fit = await Tool.JsonAsync("fit", _folder.Write("catalog.csv", Catalog), "--sfr", "all");

        Assert.Contains("--selection lvk", (string)fit["warnings"]![0]!);
        Assert.Null(fit["selection"]);
        Assert.Equal(
            ["sf2", "sf1", "sh", "md14", "constant"], fit["estimates"]!.AsArray().Select(each => (string)each!["sfr"]!));
    }

    [Fact]
    public async Task The_report_draws_the_distances_the_runs_and_the_band_and_keeps_names_as_text()
    {
        await Tool.OutputAsync("report", _folder.Write("catalog.csv", Catalog), "--selection", "lvk", "--out", _folder["r.html"]);

        string Drawing(string name) => File.ReadAllText(_folder[$"r-figures/{name}.svg"]);
        string page = File.ReadAllText(_folder["r.html"]);
        Assert.All(["distances", "counts", "runs"], name => Assert.Matches("(?s)(?=.*>expected<).*>observed<", Drawing(name)));
        Assert.Contains(">O4a<", Drawing("runs"));
        Assert.Matches("(?s)>90% band<.*>records<", Drawing("horizon"));
        Assert.Contains("Sensitive volume-time", page);
        Assert.Contains("&lt;b&gt;bold", page);
        Assert.DoesNotContain("<b>", page);
    }
}
