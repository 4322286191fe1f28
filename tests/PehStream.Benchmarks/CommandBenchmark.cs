namespace PehStream.Benchmarks;

/// <summary>The launcher, the closing fit and report, and the two levels of an ensemble.</summary>
internal static class CommandBenchmark
{
    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        string Fresh() => folder[$"{Guid.NewGuid()}"];
        static Task<double> TimeAsync(params string[] arguments) => SideBySide.SecondsAsync(() => Tool.OutputAsync(arguments));
        Task LaunchAsync() => ChildProcess.RunAsync(Repository.PathOf("run.sh"), ["--version"]);

        await new SideBySide("s")
            .Add("run.sh --version", () => SideBySide.SecondsAsync(LaunchAsync))
            .Add("pehstream --version", () => TimeAsync("--version"))
            .RunAsync(rounds: 11);

        SideBySide whole = await new SideBySide("s")
            .Add("with fit and report", () => TimeAsync("run", "--out", Fresh(), "--listen", "127.0.0.1:0"))
            .Add("without", () => TimeAsync(Tool.Watched(Fresh())))
            .RunAsync(rounds: 5);
        whole.Ratio("with fit and report", "without");

        SideBySide levels = await new SideBySide("s a run, start-up included")
            .Add("4 runs of samples", async () =>
                await TimeAsync("ensemble", "--level", "samples", "--runs", "4", "--out", Fresh()) / 4)
            .Add("400 runs of events", async () =>
                await TimeAsync("ensemble", "--level", "events", "--runs", "400", "--out", Fresh()) / 400)
            .RunAsync(rounds: 3);
        levels.Ratio("4 runs of samples", "400 runs of events");
    }
}
