using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Chain;
using PehStream.Core.Configuration;

namespace PehStream.Benchmarks;

/// <summary>
/// The real command on one and two threads, beside the NumPy and Numba baseline and the bare kernels in a loop.
/// </summary>
internal static class SpeedBenchmark
{
    private const double SamplesPerDay = SampleClock.SecondsPerDay * SampleClock.RateHz;

    public static async Task RunAsync()
    {
        SideBySide rivals = new SideBySide("ns a sample").Add("baseline", () =>
            PythonAsync(Repository.PathOf("tests/baseline/numpy_chain.py"), "3"));
        bool hasReference = Needs.SkipReason(Need.Reference) is null;
        if (hasReference)
        {
            rivals.Add("reference", () => PythonAsync(Repository.ReferenceChain, "simulate", "3"));
        }

        await rivals
            .Add("bare kernels", BareKernelsAsync)
            .Add("one thread", () => RunAsync(threads: 1))
            .Add("two threads", () => RunAsync(threads: 2))
            .RunAsync(rounds: 7);
        rivals.Ratio("baseline", "one thread").Ratio("one thread", "two threads").Ratio("one thread", "bare kernels");
        if (hasReference)
        {
            rivals.Ratio("reference", "one thread").Ratio("baseline", "reference");
        }
    }

    private static async Task<double> PythonAsync(params string[] arguments) =>
        1e9 * (double)JsonNode.Parse(await Python.RunAsync(arguments))!["seconds"]! / (3 * SamplesPerDay);

    private static async Task<double> BareKernelsAsync()
    {
        var settings = new Settings();
        return 1e9
            * await SideBySide.SecondsAsync(() => Task.FromResult(SerialChain.Simulate(settings).Count()))
            / settings.DurationSamples!.Value;
    }

    private static async Task<double> RunAsync(int threads)
    {
        using var folder = new TempFolder();
        JsonNode run = await Tool.JsonAsync(Tool.Quiet(folder.Path, "--threads", $"{threads}"));
        return 1e9 * (double)run["wall_seconds"]! / (double)run["samples"]!;
    }
}
