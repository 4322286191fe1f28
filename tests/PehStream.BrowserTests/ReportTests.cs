using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PehStream.BrowserTests;

public sealed class ReportTests : BrowserTest
{
    [TheoryNeeding(Need.Chromium)]
    [InlineData("desktop", 1100)]
    [InlineData("phone", 390)]
    public async Task The_report_is_one_file_with_every_figure(string name, int width)
    {
        string report = (string)
            (await Tool.JsonAsync("run", "--duration", "20d", "--out", Folder.Path, "--listen", "off"))["report"]!;
        await Page.SetViewportSizeAsync(width, 800);
        await Page.GotoAsync(new Uri(report).AbsoluteUri);

        Assert.Equal(6, await Page.Locator("figure > svg:visible").CountAsync());
        await Expect("table").ToContainTextAsync("mixture");
        double[] letterHeights = await Page.Locator("figure > svg:visible").EvaluateAllAsync<double[]>(
            "figures => figures.map(svg => 12 * svg.getBoundingClientRect().width / svg.viewBox.baseVal.width)");
        Assert.All(letterHeights, pixels => Assert.InRange(pixels, 10, 16));
        await CheckLayoutAsync($"report-{name}");
        Assert.Single(Requests);
    }

    [FactNeeding(Need.Chromium)]
    public async Task The_report_of_a_network_opens_with_the_rate_and_shows_its_detectors_and_events()
    {
        JsonNode run = await Tool.JsonAsync(
            "run", "--config", "network", "--duration", "12h", "--out", Folder.Path, "--listen", "off");
        await Page.GotoAsync(new Uri((string)run["report"]!).AbsoluteUri);

        await Expect("h1 + header").ToContainTextAsync($"quote is r0 = {(double)run["best"]!["r0"]!:F0} ");
        await Expect("table:has-text('p_astro') td:last-child").ToHaveTextAsync(new Regex(@"0\.\d\d$"));
        Assert.Equal(5, await Page.Locator("figure > svg:visible").CountAsync());
        await CheckLayoutAsync("report-network");
        await Page.SetViewportSizeAsync(390, 800);
        await CheckLayoutAsync("report-network-phone");
        Assert.Single(Requests);
    }

    [FactNeeding(Need.Chromium)]
    public async Task Markup_in_a_catalog_is_shown_as_text()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        string table = Folder.Write(
            "events.csv", $"name,gps,distance\n{Name},1000,900\nB,90000,500\nC,500000,700\nD,900000,300\n");
        await Tool.OutputAsync("report", table, "--max-distance", "1000", "--out", Folder["report.html"]);
        await Page.GotoAsync(new Uri(Folder["report.html"]).AbsoluteUri);

        await Expect("body").ToContainTextAsync(Name);
        Assert.Equal(0, await Page.Locator("img").CountAsync());
        await CheckLayoutAsync("report-catalog");
    }
}
