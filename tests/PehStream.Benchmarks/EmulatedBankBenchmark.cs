using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Formats.Time;
using PehStream.Pipeline;

namespace PehStream.Benchmarks;

/// <summary>
/// The bank search of <c>o4</c>: what its glitches cost, how its log and memory grow, and how soon it finds a merger.
/// </summary>
internal static class EmulatedBankBenchmark
{
    private const double SignificantHz = 1.0 / (30 * 86_400);

    private static readonly string[] AlwaysLocked = ["--config", "o4", "--set", "detector.duty_cycle=1"];

    /// <summary>
    /// The same mergers are searched for with and without glitches. Each threshold is from a run without mergers.
    /// </summary>
    public static async Task GlitchesAsync()
    {
        using var folder = new TempFolder();
        async Task<string> RunAsync(string glitchHz, string r0)
        {
            string[] settings =
            [
                "duration=8h", "emulator.rate_hz=1024", "search.min_mass=10", "search.max_mass=100", "search.max_spin=0",
                $"detector.glitch_rate_hz={glitchHz}", $"population.bbh.r0={r0}",
            ];
            string run = folder[$"{glitchHz} {r0}"];
            using ChildProcess process =
                Tool.Start(Tool.Quiet(run, [.. AlwaysLocked, .. settings.SelectMany(each => new[] { "--set", each })]));
            await process.SucceedAsync(TimeSpan.FromHours(1));
            return run;
        }

        List<int> found = [];
        foreach (string glitchHz in new[] { "0", "0.015" })
        {
            string noise = await RunAsync(glitchHz, r0: "0");
            (double Rank, double Hz)[] curve = await BackgroundAsync(noise);
            int above = Array.FindIndex(curve, point => point.Hz <= SignificantHz);
            (var low, var high) = (curve[above - 1], curve[above]);
            double leastRank = double.Lerp(low.Rank, high.Rank, Math.Log(low.Hz / SignificantHz) / Math.Log(low.Hz / high.Hz));
            IEnumerable<NetworkEvent> events = new RunReader(await RunAsync(glitchHz, r0: "20000")).ReadEvents();
            found.Add(events.Count(each => each.Rank >= leastRank && each.InjectionId is not null));
            SideBySide.Print(
                $"{glitchHz} glitches a second",
                $"{found[^1]} mergers above rank {leastRank:F2}; noise gave {new RunReader(noise).ReadEvents().Count()} events, "
                    + $"and its slides {curve[0].Hz * 8 * 3600:F1}");
        }

        SideBySide.Print("the distance that glitches cost", $"{1 - Math.Cbrt((double)found[1] / found[0]):P1}");
    }

    public static async Task SizeAsync()
    {
        const int Hours = 3;
        using var folder = new TempFolder();
        using ChildProcess process = Tool.Start(Tool.Quiet(folder.Path, [.. AlwaysLocked, "--duration", $"{Hours}h"]));
        ResourceWatch? watch = null;
        double seconds = await SideBySide.SecondsAsync(async () => watch = await ResourceWatch.UntilExitAsync(process));
        SideBySide.Print($"{Hours} h with the default bank", $"{Hours * 3600 / seconds:F0} times real time; {watch!.ByFifths()}");
        SideBySide.Print("its log", $"{new FileInfo(folder["log.peh"]).Length / 1e6 * 24 / Hours:F1} MB a day");
    }

    /// <summary>
    /// The mergers fall at every phase of the search's steps of 2 s. The follower has one core, and the writer the other.
    /// </summary>
    public static async Task LatencyAsync()
    {
        using var folder = new TempFolder();
        long nowGps = (long)NowGps();
        double[] mergersGps = [.. Enumerable.Range(0, 20).Select(i => nowGps + 45.02 + (6.1 * i))];
        string Row(double gps) => $"{gps},36,34,1500,{(SiderealTime.GreenwichRadians(gps) + 4.5) % Math.Tau},0.7,0.3,0.2,1\n";
        string table = folder.Write(
            "mergers.csv", "time,mass1,mass2,distance,ra,dec,psi,inclination,phase\n" + string.Concat(mergersGps.Select(Row)));
        string frames = Directory.CreateDirectory(folder["frames"]).FullName;
        string[] writing =
            ["--set", "search.kind=none", "--speed", "1", "--start-gps", $"{nowGps - 40}", "--duration", "forever"];
        using ChildProcess writer =
            OnCore(1, Tool.Quiet(folder["writer"], [.. AlwaysLocked, .. writing, "--inject", table, "--frames", frames]));
        using ChildProcess follower =
            OnCore(0, Tool.Watched(folder["follower"], "--config", "o4", "--input", frames, "--follow"));
        string url = await follower.UrlAsync();

        List<double> lateSeconds = [];
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(4));
        using var feed = new StreamReader(await Web.Client.GetStreamAsync($"{url.TrimEnd('/')}/events"));
        while (lateSeconds.Count < mergersGps.Length && await feed.ReadLineAsync(deadline.Token) is { } line)
        {
            if (line.StartsWith("data:", StringComparison.Ordinal) && JsonNode.Parse(line[5..]) is { } message
                && (string?)message["type"] == "event")
            {
                lateSeconds.AddRange(
                    mergersGps.Where(gps => Math.Abs(gps - (double)message["time"]!) < 0.1).Select(gps => NowGps() - gps));
            }
        }

        double cpuSeconds = await Web.MetricAsync(url, "process_cpu_seconds_total");
        SideBySide.Print($"from each of {lateSeconds.Count} mergers to the feed",
        $"median {lateSeconds.Median():F2} s, worst {lateSeconds.Max():F2} s");
        SideBySide.Print("the follower, with its start-up", $"{cpuSeconds / (NowGps() - nowGps + 40):P0} of a core");
        SideBySide.Print(
            "its log", $"{new FileInfo(folder["follower/log.peh"]).Length / (NowGps() - nowGps + 40):F0} bytes a second");
    }

    private static double NowGps() => GpsTime.FromUtc(DateTime.UtcNow);

    private static ChildProcess OnCore(int core, string[] arguments) =>
        new("taskset", ["--cpu-list", $"{core}", "dotnet", Tool.Assembly, .. arguments]);

    private static async Task<(double Rank, double Hz)[]> BackgroundAsync(string run)
    {
        string table = await Tool.OutputAsync("export", run, "--table", "background", "--format", "jsonl");
        IEnumerable<JsonNode> rows =
            table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!);
        return [.. rows.Select(row => ((double)row["rank"]!, (double)row["far"]!))];
    }
}
