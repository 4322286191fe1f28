using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace PehStream.BrowserTests;

public sealed class StrainPageTests : BrowserTest
{
    /// <summary>The width of each image, by the browser's own decoder, which refuses a faulty PNG.</summary>
    private const string ImageWidths = """
        Promise.all([...document.querySelectorAll("image")].map(async (drawn) => {
          const image = Object.assign(new Image(), { src: drawn.href.baseVal });
          await image.decode();
          return image.width;
        }))
        """;

    [FactNeeding(Need.Chromium)]
    public async Task The_report_draws_a_merger_in_each_detector_from_its_one_file()
    {
        await Tool.OutputAsync(
            ["run", .. LoudMerger.Arguments(Folder), "--duration", "60s", "--listen", "off", "--out", Folder["run"]]);
        await Page.GotoAsync(new Uri(Folder["run/report.html"]).AbsoluteUri);

        Assert.Equal(4, await Page.Locator("h3 ~ .columns figure > svg:visible").CountAsync());
        await CheckImagesAndLayoutAsync("report-strain");
        Assert.Single(Requests);
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_network_shows_its_ranges_and_draws_a_merger_once_it_has_come()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(Folder["run"], [.. LoudMerger.Arguments(Folder), "--speed", "5"]));
        await Page.GotoAsync(await run.UrlAsync());

        await Expect("#event-note").ToContainTextAsync(new Regex(@"GPS (39\.9|40\.0).*louder than every slide.*30\.0 and 25\.0"));
        await Assertions.Expect(Page.Locator("#event-detectors .line.template")).ToHaveCountAsync(2);
        await Expect("#event-detectors p").ToHaveTextAsync(new Regex(@"H1 SNR \d\d\.\d, reduced χ² \d\.\d\d"));
        await Assertions
            .Expect(Page.Locator("#detectors td:nth-child(3)"))
            .ToHaveTextAsync([new Regex(@"1\d\d Mpc"), new(@"1\d\d Mpc")]);
        await CheckImagesAndLayoutAsync("live-strain");
        Assert.Single(Requests, request => request.EndsWith("/picture", StringComparison.Ordinal));
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_network_shows_its_running_rate()
    {
        string[] settings =
        [
            "detector.duty_cycle=1", "emulator.rate_hz=1024", "population.bbh.masses=fixed", "population.bbh.mass1=30",
            "population.bbh.mass2=30", "population.bbh.r0=2000",
        ];
        string[] flags = ["--config", "o4", "--masses", "50,50", "--duration", "forever", "--speed", "500"];
        using ChildProcess run =
            Tool.Start(Tool.Watched(Folder["run"], [.. flags, .. settings.SelectMany(each => new[] { "--set", each })]));
        await Page.GotoAsync(await run.UrlAsync());

        await Expect("#r0-note").ToHaveTextAsync(new Regex(@"\d to \d"));
        await Expect("#estimate-note").ToContainTextAsync("dashed: injected");
        await CheckLayoutAsync("live-strain-rate");
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_lone_detector_shows_its_range_and_calls_an_snr_an_snr()
    {
        using ChildProcess run = Tool.Start(
            Tool.Watched(Folder["run"], [.. LoudMerger.Arguments(Folder), "--set", "network.detectors=H1", "--speed", "20"]));
        await Page.GotoAsync(await run.UrlAsync());

        await Expect("#range").ToHaveTextAsync(new Regex(@"1\d\d Mpc"));
        await Expect("#record").ToHaveTextAsync(new Regex(@"SNR \d\d"));
        await Expect("#waveform").ToContainTextAsync("whitened strain");
        await Expect("#recent tr").ToContainTextAsync("30.0, 25.0");
        Assert.DoesNotMatch("amplitude|peak, σ|filter's window", await Page.InnerTextAsync("main"));
        await CheckLayoutAsync("live-strain-lone");
    }

    private async Task CheckImagesAndLayoutAsync(string name)
    {
        int[] widths = await Page.EvaluateAsync<int[]>(ImageWidths);
        Assert.Equal([256, 256], widths);
        await CheckLayoutAsync($"{name}-desktop");
        await Page.SetViewportSizeAsync(390, 844);
        await CheckLayoutAsync($"{name}-phone");
    }
}
