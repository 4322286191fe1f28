using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace PehStream.BrowserTests;

public sealed class LivePageTests : BrowserTest
{
    [TheoryNeeding(Need.Chromium)]
    [InlineData("desktop", 1600, 900)]
    [InlineData("phone", 390, 844)]
    public async Task Every_panel_shows_the_run_with_nothing_from_the_network(string name, int width, int height)
    {
        await Tool.OutputAsync(Tool.Quiet(Folder.Path, "--duration", "60d", "--start-gps", "1400000000"));
        using ChildProcess run = Tool.Start(Tool.Watched(Folder.Path, "--resume", "--duration", "forever", "--speed", "600"));
        string url = await run.UrlAsync();
        await Page.SetViewportSizeAsync(width, height);
        await Page.GotoAsync(url);

        await Expect("#state").ToHaveTextAsync("running");
        await Expect("#r0-note").ToHaveTextAsync(new Regex(@"^\d+ to \d+$"));
        foreach (
            string part in new[]
            {
                "#horizon .band.combined",
                "#horizon .band.noise",
                "#horizon .line.record",
                "#waveform .line",
                "#estimate .band",
            })
        {
            await Expect(part).ToBeVisibleAsync();
        }

        await Expect("#triggers").Not.ToHaveTextAsync(await Page.InnerTextAsync("#triggers"));
        await Assertions
            .Expect(Page.Locator("#horizon .dot"))
            .ToHaveCountAsync((int)await Web.MetricAsync(url, "pehstream_records_total"));
        await Assertions
            .Expect(Page.Locator("#stages td:first-child"))
            .ToHaveTextAsync(["source", "inject", "slice", "gate", "filter", "track", "log"]);
        await Assertions.Expect(Page.Locator("#recent tr")).ToHaveCountAsync(7);
        await CheckLayoutAsync($"live-{name}");
        Assert.All(Requests, request => Assert.StartsWith(url, request));
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_network_shows_its_locks_its_events_and_how_they_stand_against_accidents()
    {
        string[] network = ["--config", "network", "--set", "network.detectors=H1,L1,V1", "--set", "detector.duty_cycle=0.7"];
        await Tool.OutputAsync(Tool.Quiet(Folder.Path, [.. network, "--duration", "2d", "--start-gps", "1400000000"]));

        // At this speed the next slice is half an hour away, so the page stands still.
        using ChildProcess run = Tool.Start(Tool.Watched(Folder.Path, "--resume", "--duration", "forever", "--speed", "0.001"));
        string url = await run.UrlAsync();
        await Page.GotoAsync(url);

        await Expect("#state").ToHaveTextAsync("running");
        await Expect("#r0-note").ToHaveTextAsync(new Regex(@"^\d+ to \d+$"));
        await Expect("#events").ToHaveTextAsync($"{await Web.MetricAsync(url, "pehstream_events_total")}");
        await Expect("#recent tr").ToContainTextAsync(new Regex(@"[HL]1,[LV]1.*\d, \d.*1 in [\d.]+ (h|d)"));
        foreach (string ifo in new[] { "H1", "L1", "V1" })
        {
            bool isLocked = await Web.MetricAsync(url, $"pehstream_detector_locked{{ifo=\"{ifo}\"}}") == 1;
            await Expect($"#detectors tr:has-text('{ifo}')").ToContainTextAsync(isLocked ? "in lock" : "down");
        }

        foreach (string part in new[] { "#horizon .band.combined", "#ifar .band", "#ifar .line.record", "#estimate .band" })
        {
            await Expect(part).ToBeVisibleAsync();
        }

        await Assertions
            .Expect(Page.Locator("#horizon .dot"))
            .ToHaveCountAsync((int)await Web.MetricAsync(url, "pehstream_event_records_total"));
        await Page.SetViewportSizeAsync(1600, 900);
        await CheckLayoutAsync("live-network-desktop");
        await Page.SetViewportSizeAsync(390, 844);
        await CheckLayoutAsync("live-network-phone");
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_recorded_network_shows_its_events_without_a_model()
    {
        // Silence, with one pulse in both detectors after 21 s.
        float[] samples = new float[1800 * 1024];
        samples.AsSpan(21 * 1024, 16).Fill(8);
        string[] files = [Folder["H1.f32"], Folder["L1.f32"]];
        Array.ForEach(files, file => File.WriteAllBytes(file, MemoryMarshal.AsBytes(samples.AsSpan())));
        using ChildProcess run = Tool.Start(Tool.Watched(Folder["run"], ["--speed", "10", "--input", .. files]));
        await Page.GotoAsync(await run.UrlAsync());

        await Expect("#events").ToHaveTextAsync("1");
        await Expect("#horizon .dot").ToBeVisibleAsync();
        await Expect("#ifar .line.record").ToBeVisibleAsync();
        await Expect("#estimate").ToHaveTextAsync("no model for this input");
        await CheckLayoutAsync("live-network-recorded");
    }

    [FactNeeding(Need.Chromium)]
    public async Task An_estimate_that_cannot_be_trusted_comes_with_its_warning()
    {
        await Tool.OutputAsync(Tool.Quiet(Folder.Path, "--duration", "1d", "--set", "population.bbh.r0=30000"));
        using ChildProcess run = Tool.Start(Tool.Watched(Folder.Path, "--resume", "--duration", "forever", "--speed", "1"));
        await Page.GotoAsync(await run.UrlAsync());

        await Expect("#estimate-warning").ToContainTextAsync("Pile-up");
        await CheckLayoutAsync("live-warning");
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_new_run_shows_that_it_waits_and_a_dead_one_that_it_is_offline()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(Folder.Path, "--config", "live", "--set", "search.threshold=20"));
        await Page.GotoAsync(await run.UrlAsync());

        await Expect("#waveform").ToHaveTextAsync("waiting for a trigger");
        await Expect("#r0-note").ToHaveTextAsync("too few events");
        await CheckLayoutAsync("live-new");

        run.Kill();
        await Expect("#state").ToHaveTextAsync("offline");
    }
}
