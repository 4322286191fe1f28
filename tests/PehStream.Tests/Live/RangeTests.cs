using System.Text.Json.Nodes;

namespace PehStream.Tests.Live;

public sealed class RangeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>It expects the Newtonian integrals from 20 to 512 Hz, of LIGO's O4 table and of the flat curve.</summary>
    [Fact]
    public async Task Each_detector_has_the_range_of_its_own_noise_in_the_status_and_the_metrics()
    {
        string flat = _folder.Write("flat.txt", "5 1e-23\n100 1e-23\n5000 1e-23\n");
        string[] arguments = [.. LoudMerger.Arguments(_folder), "--set", $"detector.L1.noise_curve={flat}", "--speed", "50"];
        using ChildProcess run = Tool.Start(Tool.Watched(_folder["run"], arguments));
        string url = await run.UrlAsync();
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_live_seconds_total") > 200);

        JsonNode ranges = (await Web.JsonAsync($"{url}/status"))["bank"]!["ranges_mpc"]!;

        Assert.All([(double)ranges["H1"]!, await RangeAsync(url, "H1")], mpc => Assert.Equal(187, mpc, tolerance: 11.0));
        Assert.All([(double)ranges["L1"]!, await RangeAsync(url, "L1")], mpc => Assert.Equal(119, mpc, tolerance: 7.0));
    }

    [Fact]
    public async Task A_lone_detector_has_a_range_only_while_it_is_in_lock()
    {
        string[] lone = ["--config", "o4", "--masses", "30,30", "--set", "network.detectors=H1"];
        string[] locks = ["--set", "detector.duty_cycle=0.5", "--set", "detector.mean_lock_hours=0.05"];
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, [.. lone, .. locks, "--speed", "200"]));
        string url = await run.UrlAsync();

        await Wait.UntilAsync(async () => await RangeAsync(url, "H1") > 100);
        await Wait.UntilAsync(async () => double.IsNaN(await RangeAsync(url, "H1")));
        await Wait.UntilAsync(async () => await RangeAsync(url, "H1") > 100);
    }

    private static Task<double> RangeAsync(string url, string ifo) =>
        Web.MetricAsync(url, $"pehstream_detector_range_mpc{{ifo=\"{ifo}\"}}");
}
