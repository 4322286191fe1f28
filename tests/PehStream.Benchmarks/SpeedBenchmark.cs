using System.Text.Json.Nodes;
using PehStream.Core;

namespace PehStream.Benchmarks;

/// <summary>Whole processes over the paper's 120 days, start-up included, beside the NumPy and Numba baseline.</summary>
internal static class SpeedBenchmark
{
    private const int Days = 120, BaselineDays = 5;
    private const double SamplesPerDay = 86_400.0 * SampleClock.RateHz;

    public static async Task RunAsync()
    {
        Dictionary<string, string> avx2 = new() { ["DOTNET_EnableAVX512"] = "0" };
        Dictionary<string, string> widest = [];
        SideBySide rivals = await new SideBySide("ns a sample")
            .Add("baseline", BaselineAsync)
            .Add("AVX2, two processes", () => HalvesAsync(avx2))
            .Add("AVX2, two threads", () => ProcessAsync(avx2, threads: 2, "mean"))
            .Add("AVX2", () => ProcessAsync(avx2, threads: 1, "mean"))
            .Add("AVX2, Wiener", () => ProcessAsync(avx2, threads: 1, "wiener"))
            .Add("widest, two threads", () => ProcessAsync(widest, threads: 2, "mean"))
            .Add("widest", () => ProcessAsync(widest, threads: 1, "mean"))
            .Add("widest, Wiener", () => ProcessAsync(widest, threads: 1, "wiener"))
            .RunAsync(rounds: 7);
        rivals.Ratio("AVX2", "AVX2, two processes");
        foreach (string vectors in new[] { "AVX2", "widest" })
        {
            rivals.Ratio("baseline", vectors).Ratio($"{vectors}, Wiener", vectors).Ratio(vectors, $"{vectors}, two threads");
        }
    }

    /// <summary>A few days are enough, as its time leaves out Python's start-up and Numba's compiling.</summary>
    private static async Task<double> BaselineAsync()
    {
        string result = await Python.RunAsync(Repository.PathOf("tests/baseline/numpy_chain.py"), $"{BaselineDays}");
        return 1e9 * (double)JsonNode.Parse(result)!["seconds"]! / (BaselineDays * SamplesPerDay);
    }

    /// <summary>Two processes that share nothing and do half each: what the machine's second core is worth.</summary>
    private static async Task<double> HalvesAsync(Dictionary<string, string> environment)
    {
        Task Half() => RunAsync(environment, Days / 2, threads: 1, "mean");
        return PerSample(await SideBySide.SecondsAsync(() => Task.WhenAll(Half(), Half())));
    }

    private static async Task<double> ProcessAsync(Dictionary<string, string> environment, int threads, string filter) =>
        PerSample(await SideBySide.SecondsAsync(() => RunAsync(environment, Days, threads, filter)));

    private static async Task RunAsync(Dictionary<string, string> environment, int days, int threads, string filter)
    {
        using var folder = new TempFolder();
        string[] arguments =
            Tool.Quiet(folder.Path, "--duration", $"{days}d", "--threads", $"{threads}", "--set", $"search.filter={filter}");
        using var run = new ChildProcess("dotnet", [Tool.Assembly, .. arguments], environment);
        await run.SucceedAsync();
    }

    private static double PerSample(double seconds) => 1e9 * seconds / (Days * SamplesPerDay);
}
