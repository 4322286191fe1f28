using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Inference.Ensembles;

namespace PehStream.Benchmarks;

/// <summary>
/// The real command on one and two threads, beside the NumPy and Numba baseline and the bare kernels in a loop.
/// </summary>
internal static class SpeedBenchmark
{
    private const long SamplesPerDay = 86_400L * SampleClock.RateHz;

    public static async Task RunAsync()
    {
        SideBySide rivals = OurRivals(days: 120)
            .Add("baseline", () => PythonAsync(Repository.PathOf("tests/baseline/numpy_chain.py"), "3"));
        bool hasReference = Needs.SkipReason(Need.Reference) is null;
        if (hasReference)
        {
            rivals.Add("reference", () => PythonAsync(Repository.ReferenceChain, "simulate", "3"));
        }

        PrintOurRatios(await rivals.RunAsync(rounds: 7)).Ratio("baseline", "one thread");
        if (hasReference)
        {
            rivals.Ratio("reference", "one thread").Ratio("baseline", "reference");
        }

        // In a longer run, compiling the code counts for less.
        PrintOurRatios(await OurRivals(days: 600).RunAsync(rounds: 3));
    }

    private static SideBySide OurRivals(int days) => new SideBySide($"ns a sample, over {days} days")
        .Add("bare kernels", () => BareKernelsAsync(days))
        .Add("one thread", () => CommandAsync(days, threads: 1))
        .Add("two threads", () => CommandAsync(days, threads: 2));

    private static SideBySide PrintOurRatios(SideBySide rivals) =>
        rivals.Ratio("one thread", "two threads").Ratio("one thread", "bare kernels");

    private static async Task<double> PythonAsync(params string[] arguments) =>
        1e9 * (double)JsonNode.Parse(await Python.RunAsync(arguments))!["seconds"]! / (3 * SamplesPerDay);

    private static async Task<double> BareKernelsAsync(int days)
    {
        var settings = new Settings { DurationSamples = days * SamplesPerDay };
        double seconds = await SideBySide.SecondsAsync(() => Task.FromResult(SerialChain.Simulate(settings).Count()));
        return 1e9 * seconds / settings.DurationSamples.Value;
    }

    private static async Task<double> CommandAsync(int days, int threads)
    {
        using var folder = new TempFolder();
        JsonNode run = await Tool.JsonAsync(Tool.Quiet(folder.Path, "--duration", $"{days}d", "--threads", $"{threads}"));
        return 1e9 * (double)run["wall_seconds"]! / (double)run["samples"]!;
    }
}
