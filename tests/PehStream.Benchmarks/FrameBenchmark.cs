using System.Collections.Concurrent;
using System.Diagnostics;
using MathNet.Numerics.Statistics;
using PehStream.Formats.Time;

namespace PehStream.Benchmarks;

/// <summary>Emulated strain written as frames: at full speed on one core, and in real time with a follower.</summary>
internal static class FrameBenchmark
{
    private const int FullSpeedSeconds = 32_768;

    private static readonly string[] Writing = ["--config", "o4", "--set", "search.kind=none", "--set", "detector.duty_cycle=1"];
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Watched = TimeSpan.FromMinutes(7);

    /// <summary>The floor is a program that writes and flushes files of the same size, and computes nothing.</summary>
    public static async Task SpeedAsync()
    {
        SideBySide rivals = await new SideBySide("times real time")
            .Add("PehStream", async () => FullSpeedSeconds / await EmulateAsync())
            .Add("the disk alone", async () => FullSpeedSeconds / await WriteZerosAsync())
            .RunAsync(rounds: 5);
        rivals.Ratio("PehStream", "the disk alone");
    }

    public static async Task RealTimeAsync()
    {
        using var folder = new TempFolder();
        string frames = Directory.CreateDirectory(folder["frames"]).FullName;
        var lateMs = new ConcurrentQueue<double>();
        using var watcher = new FileSystemWatcher(frames, "*.gwf") { IncludeSubdirectories = true, EnableRaisingEvents = true };
        watcher.Renamed += (_, renamed) => lateMs.Enqueue(1000 * (GpsTime.FromUtc(DateTime.UtcNow) - EndGpsOf(renamed.FullPath)));

        string[] pacing = ["--set", "emulator.rate_hz=16384", "--speed", "1", "--duration", "forever", "--frames", frames];
        using ChildProcess writer = Tool.Start(Tool.Watched(folder["writer"], [.. Writing, .. pacing]));
        using ChildProcess follower =
            Tool.Start(Tool.Watched(folder["follower"], "--masses", "35,35", "--input", frames, "--follow"));
        string[] urls = [await writer.UrlAsync(), await follower.UrlAsync()];
        Task<ResourceWatch>[] watches = [ResourceWatch.UntilExitAsync(writer), ResourceWatch.UntilExitAsync(follower)];
        await Task.Delay(WarmUp);

        Task<double[]> CpuSecondsAsync() => Task.WhenAll(urls.Select(url => Web.MetricAsync(url, "process_cpu_seconds_total")));
        double[] before = await CpuSecondsAsync();
        List<double> megabytes = [];
        var watched = Stopwatch.StartNew();
        while (watched.Elapsed < Watched)
        {
            await Task.Delay(TimeSpan.FromSeconds(15));
            await CpuSecondsAsync();
            megabytes.Add(
                new DirectoryInfo(frames).GetFiles("*.gwf", SearchOption.AllDirectories).Sum(file => file.Length) / 1e6);
        }

        double[] percent =
            [.. (await CpuSecondsAsync()).Zip(before, (now, then) => 100 * (now - then) / watched.Elapsed.TotalSeconds)];
        follower.Send(Signal.Terminate);
        writer.Send(Signal.Terminate);
        SideBySide.Print("the writer, scraped every 15 s", $"{percent[0]:F2}% of a core; {(await watches[0]).ByFifths()}");
        SideBySide.Print("the follower", $"{percent[1]:F2}% of a core; {(await watches[1]).ByFifths()}");
        SideBySide.Print(
            "from a frame's end to its name",
            $"{lateMs.Count(ms => ms is >= 0 and < 100)} of {lateMs.Count} within 100 ms; "
                + $"median {lateMs.Median():F1}, worst {lateMs.Max():F1} ms");
        SideBySide.Print(
            "the frames on the disk, every minute",
            $"MB {string.Join(", ", megabytes.Chunk(4).Select(part => $"{part[^1]:F0}"))}");
    }

    private static double EndGpsOf(string path) => Path.GetFileNameWithoutExtension(path).Split('-')[^2..].Sum(double.Parse);

    private static async Task<double> EmulateAsync()
    {
        using var folder = new TempFolder();
        string[] frames = ["--frames", folder["frames"], "--frame-seconds", "64", "--duration", $"{FullSpeedSeconds}s"];
        return await SideBySide.SecondsAsync(async () =>
        {
            using var process = new ChildProcess(
                "taskset", ["--cpu-list", "0", "dotnet", Tool.Assembly, .. Tool.Quiet(folder["run"], [.. Writing, .. frames])]);
            await process.SucceedAsync();
        });
    }

    private static async Task<double> WriteZerosAsync()
    {
        using var folder = new TempFolder();
        byte[] frame = new byte[64 * 2048 * sizeof(double)];
        return await SideBySide.SecondsAsync(() => Task.Run(() =>
        {
            for (int i = 0; i < 2 * FullSpeedSeconds / 64; i++)
            {
                using FileStream file = File.Create(folder[$"{i}"]);
                file.Write(frame);
                file.Flush(flushToDisk: true);
            }
        }));
    }
}
