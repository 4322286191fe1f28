using PehStream.Live;
using PehStream.Live.Http;
using PehStream.Pipeline;

namespace PehStream.Tests.Live;

/// <summary>What a dashboard sees of restarts and of the disk.</summary>
public sealed class SoakMetricsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task While_a_resume_replays_its_log_the_counters_are_absent_and_then_they_carry_on()
    {
        RunSummary before = await Runs.RunAsync(_folder.Path, "duration=1d");
        using var run = new DetectorRun(new RunOptions { Folder = _folder.Path, Resume = true });
        await using RunMonitor monitor = await RunMonitor.StartAsync(
            run, ListenAddress.Parse("127.0.0.1:0", 0)!, model: null, publisher: null, _ => { });
        string? midway = null;
        run.State.FindingsLogged += _ => midway ??= Web.Client.GetStringAsync($"{monitor.Url}/metrics").Result;

        await run.RunAsync();

        Assert.Contains("pehstream_run_info{", midway);
        Assert.DoesNotMatch(@"(?m)^pehstream_\w+_(total|count|sum|bucket|sigma)\b", midway);
        Assert.Equal(before.Triggers, await Web.MetricAsync(monitor.Url, "pehstream_triggers_total"));
        Assert.Equal(before.Triggers, await Web.MetricAsync(monitor.Url, "pehstream_trigger_snr_count"));
    }

    [Fact]
    public async Task A_scrape_has_the_size_of_the_log_the_free_space_and_the_start_of_the_process()
    {
        await Runs.RunAsync(_folder.Path, "duration=1d");
        long startedBy = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--resume", "--duration", "2d", "--speed", "0.001"));
        string url = await run.UrlAsync();
        await Wait.UntilAsync(async () => (string)(await Web.JsonAsync($"{url}/status"))["state"]! == "running");

        Outcome free = await Tool.ShellAsync("df --output=avail --block-size=1 . | tail -n 1", _folder.Path);

        Assert.Equal(Runs.LogBytes(_folder.Path), await Web.MetricAsync(url, "pehstream_log_size_bytes"));
        Assert.InRange(
            await Web.MetricAsync(url, "process_start_time_seconds"), startedBy - 2,
            DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 2);

        // Other tests write to the same disk meanwhile.
        Assert.Equal((double)free.Json, await Web.MetricAsync(url, "pehstream_disk_free_bytes"), tolerance: 1e9);
    }
}
