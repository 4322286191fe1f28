using System.Net;
using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Pipeline.Monitoring;
using static PehStream.Tests.Pictures.MadeEvents;

namespace PehStream.Tests.Pictures;

public sealed class LatestEventTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_latest_significant_event_changes_as_the_slides_grow()
    {
        var pictures = new RecentPictures();
        var slides = new Background();
        pictures.Add(Findings(Event(1, rank: 30), Event(2, rank: 9), Event(3, rank: 10)));
        (long, bool)? LatestAfter(double days, params double[] ranks) =>
            pictures.LatestSignificant(slides.WithSlides("H1,L1", days, ranks).FalseAlarms(Ifos)) is { } latest
                ? (latest.Picture.EventId, latest.IsBeyondSlides)
                : null;

        Assert.Equal((3, true), LatestAfter(days: 1));
        Assert.Equal((1, true), LatestAfter(days: 1, 20));
        Assert.Null(LatestAfter(days: 1, 50));
        Assert.Equal((1, false), LatestAfter(days: 70));
        Assert.Equal((3, false), LatestAfter(days: 70));
    }

    [Fact]
    public void A_louder_event_of_other_detectors_does_not_take_its_place()
    {
        var pictures = new RecentPictures();
        pictures.Add(Findings(Event(1, rank: 10), Event(2, rank: 20, "H1,L1,V1")));

        Background slides = new Background().WithSlides("H1,L1", days: 1).WithSlides("H1,L1,V1", days: 1, 50);

        Assert.Equal(1, pictures.LatestSignificant(slides.FalseAlarms(Ifos))?.Event.Id);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(-1, RecentPictures.Most)]
    public void Few_pictures_are_kept_whether_ranks_rise_or_fall(int step, int kept)
    {
        var pictures = new RecentPictures();

        pictures.Add(Findings([.. Enumerable.Range(1, 500).Select(id => Event(id, rank: 600 + (step * id)))]));

        Assert.Equal(kept, pictures.Count);
    }

    [Fact]
    public async Task A_resumed_run_serves_the_event_from_its_log_and_keeps_the_status_small()
    {
        await Tool.OutputAsync(Tool.Quiet(_folder["run"], [.. LoudMerger.Arguments(_folder), "--duration", "60s"]));
        using ChildProcess run = Tool.Start(Tool.Watched(_folder["run"], "--resume", "--duration", "forever", "--speed", "1"));
        string url = await run.UrlAsync();
        await Wait.UntilAsync(async () => (string)(await Web.JsonAsync($"{url}/status"))["state"]! == "running");

        JsonNode status = await Web.JsonAsync($"{url}/status");
        JsonNode picture = await Web.JsonAsync($"{url}/picture");

        JsonNode latest = status["network"]!["latest_significant_event"]!;
        Assert.Equal(40, (double)latest["time"]!, tolerance: 0.05);
        Assert.True((bool)latest["far_is_limit"]!);
        Assert.InRange(status.ToJsonString().Length, 0, 10_000);
        Assert.Equal((long)latest["id"]!, (long)picture["event_id"]!);
        Assert.Equal(["H1", "L1"], picture["detectors"]!.AsArray().Select(detector => (string)detector!["ifo"]!));
        Assert.All(picture["detectors"]!.AsArray(), detector =>
        {
            // If the template lies on the merger, only noise is left between them.
            double[] strain = [.. detector!["strain_sigma"]!.AsArray().GetValues<double>()];
            double[] template = [.. detector["template_sigma"]!.AsArray().GetValues<double>()];
            Assert.True(template.Max() > 5);
            Assert.InRange(strain.Zip(template, (heard, fitted) => Math.Pow(heard - fitted, 2)).Average(), 0.6, 1.5);
        });
    }

    [Fact]
    public async Task A_run_of_pulses_has_no_picture_and_no_bank()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--config", "network", "--speed", "1"));
        string url = await run.UrlAsync();

        Assert.Equal(HttpStatusCode.NotFound, await Web.StatusAsync($"{url}/picture"));
        Assert.Contains("\"bank\":null", await Web.Client.GetStringAsync($"{url}/status"));
    }
}
