using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace PehStream.Benchmarks;

/// <summary>The merger rate from strain: whether it is right, and what its injections cost.</summary>
internal static class RateBenchmark
{
    private const double InjectedR0 = 10_000;
    private const int Seeds = 8;

    private static readonly string[] Writing =
        ["--config", "o4", "--set", "search.kind=none", "--start-gps", "1400000000", "--frame-seconds", "256"];

    /// <summary>The search is given nothing but the frames, and the fit is told only the star formation model.</summary>
    public static async Task BlindAsync()
    {
        List<(string Method, double Ratio, bool Covers, double VolumeTime)> estimates = [];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            using var folder = new TempFolder();
            string[] frames =
                await WriteFramesAsync(
                    folder, "--duration", "6h", "--seed", $"{seed}", "--set", $"population.bbh.r0={InjectedR0}");
            await RunAsync(folder["search"], ["--seed", $"{1000 + seed}", "--input", .. frames]);
            JsonNode fit = JsonNode.Parse(await Tool.OutputAsync("fit", folder["search"], "--sfr", "md14", "--json"))!;
            SideBySide.Print($"seed {seed}", $"{(double)fit["live_seconds"]! / 3600:F2} h coincident, {fit["events"]} events");
            foreach (JsonNode? each in fit["estimates"]!.AsArray())
            {
                (double r0, double low, double high) = ((double)each!["r0"]!, (double)each["low"]!, (double)each["high"]!);
                double volumeTime = (double)fit["sensitivity"]!["vt"]!;
                estimates.Add(((string)each["method"]!, r0 / InjectedR0, low < InjectedR0 && InjectedR0 < high, volumeTime));
                SideBySide.Print($"  {each["method"]}", $"{r0:F0} ({low:F0} to {high:F0}); volume-time {volumeTime:G3}");
            }
        }

        foreach (IGrouping<string,
        (string, double Ratio, bool Covers, double VolumeTime)> runs in estimates.GroupBy(each => each.Method))
        {
            // Lock losses leave some seeds far less time than others, so each is weighed by its volume-time.
            double total = runs.Sum(each => each.VolumeTime);
            double mean = runs.Sum(each => each.VolumeTime * each.Ratio) / total;
            double error =
                Math.Sqrt(runs.Sum(each => each.VolumeTime * Math.Pow(each.Ratio - mean, 2)) / total / (runs.Count() - 1));
            SideBySide.Print(
                runs.Key,
                $"{mean:F3} +- {error:F3} of the injected r0; {runs.Count(each => each.Covers)} of {runs.Count()} cover it");
        }
    }

    /// <summary>Frames are the quickest input to search, so the injections weigh the most on them.</summary>
    public static async Task CostAsync()
    {
        const int Repeats = 3;
        using var folder = new TempFolder();
        string[] frames = await WriteFramesAsync(folder, "--duration", "2h", "--set", "detector.duty_cycle=1");
        (string Name, string[] Flags)[] banks =
        [
            ("one template", ["--masses", "30,30"]),
            ("20 to 60 suns, no spin",
            ["--set", "search.min_mass=20", "--set", "search.max_mass=60", "--set", "search.max_spin=0"]),
            ("the default bank", []),
        ];
        int runs = 0;
        foreach ((string name, string[] flags) in banks)
        {
            Task<double> SecondsAsync(bool isOn) => SideBySide.SecondsAsync(() => RunAsync(
                folder[$"{runs++}"], [.. flags, "--threads", "1", "--set", $"search.sensitivity={isOn}", "--input", .. frames]));

            List<double> ratios = [];
            for (int repeat = 0; repeat < Repeats; repeat++)
            {
                ratios.Add(await SecondsAsync(isOn: true) / await SecondsAsync(isOn: false));
            }

            SideBySide.Print(name, $"{ratios.Median():F2} times as long ({ratios.Min():F2} to {ratios.Max():F2})");
        }
    }

    private static async Task<string[]> WriteFramesAsync(TempFolder folder, params string[] flags)
    {
        await RunAsync(folder["writer"], [.. Writing, .. flags, "--frames", folder["frames"]]);
        return Directory.GetFiles(folder["frames"], "*.gwf", SearchOption.AllDirectories);
    }

    private static async Task RunAsync(string run, string[] flags)
    {
        using ChildProcess process = Tool.Start(Tool.Quiet(run, flags));
        await process.SucceedAsync(TimeSpan.FromHours(1));
    }
}
