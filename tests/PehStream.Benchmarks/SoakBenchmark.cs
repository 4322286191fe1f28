using System.Diagnostics;

namespace PehStream.Benchmarks;

/// <summary>A run in real time, a pause of 30 s in it, and ten simulated years.</summary>
internal static class SoakBenchmark
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20),
        Watched = TimeSpan.FromMinutes(4),
        Pause = TimeSpan.FromSeconds(30);

    public static async Task RunAsync()
    {
        await RealTimeAsync();
        using var folder = new TempFolder();
        using ChildProcess run = Tool.Start(Tool.Watched(folder.Path, "--duration", "10y"));
        SideBySide.Print("ten years, by fifths", (await ResourceWatch.UntilExitAsync(run)).ByFifths());
    }

    private static async Task RealTimeAsync()
    {
        // With no gate and a low threshold every slice gives a trigger, so minutes are enough to measure latency.
        using var folder = new TempFolder();
        using ChildProcess run = Tool.Start(
            Tool.Watched(folder.Path, "--config", "live", "--set", "search.gate=0", "--set", "search.threshold=1"));
        string url = await run.UrlAsync();
        await Web.MetricAsync(url, "pehstream_lag_seconds");
        await Task.Delay(WarmUp);

        TimeSpan before = run.Process.TotalProcessorTime;
        var watched = Stopwatch.StartNew();
        while (watched.Elapsed < Watched)
        {
            await Task.Delay(TimeSpan.FromSeconds(15));
            await Web.MetricAsync(url, "pehstream_lag_seconds");
        }

        run.Process.Refresh();
        SideBySide.Print(
            "real time, scraped every 15 s",
            $"{100 * (run.Process.TotalProcessorTime - before) / watched.Elapsed:F2}% of a core");
        Task<double> Latency(string part) => Web.MetricAsync(url, $"pehstream_trigger_latency_seconds_{part}");
        double triggers = await Latency("count");
        SideBySide.Print(
            "triggers logged within 100 ms",
            $"{await Latency("bucket{le=\"0.1\"}")} of {triggers}; mean {1000 * await Latency("sum") / triggers:F1} ms");

        run.Send(Signal.Stop);
        await Task.Delay(Pause);
        run.Send(Signal.Continue);
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_max_lag_seconds") > 20);
        double seconds = await SideBySide.SecondsAsync(() =>
            Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_lag_seconds") < 1));
        SideBySide.Print(
            "after SIGSTOP for 30 s",
            $"a lag of {await Web.MetricAsync(url, "pehstream_max_lag_seconds"):F1} s, "
                + $"shown as under 1 s again {seconds:F1} s later");
    }
}
