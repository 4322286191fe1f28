namespace PehStream.Benchmarks;

/// <summary>Two detectors beside one with the same filter and glitches, and a network's memory over ten years.</summary>
internal static class NetworkBenchmark
{
    public static async Task SpeedAsync()
    {
        SideBySide runs = await new SideBySide("s")
            .Add("one detector", () => SecondsAsync("H1"))
            .Add("two detectors", () => SecondsAsync("H1,L1"))
            .RunAsync(rounds: 7);
        runs.Ratio("two detectors", "one detector");
    }

    public static async Task SoakAsync()
    {
        using var folder = new TempFolder();

        // Long lock losses are what could fill a buffer, and they spare most of the samples.
        using ChildProcess run = Tool.Start(
            Tool.Watched(folder.Path, "--config", "network", "--duration", "10y", "--set", "detector.duty_cycle=0.25"));
        SideBySide.Print("ten years of two detectors, by fifths", (await ResourceWatch.UntilExitAsync(run)).ByFifths());
    }

    /// <summary>The run's own time, without the start of the process, which would flatter the ratio.</summary>
    private static async Task<double> SecondsAsync(string ifos)
    {
        using var folder = new TempFolder();
        string[] run = Tool.Quiet(folder.Path, "--config", "network", "--duration", "30d", "--set", $"network.detectors={ifos}");
        return (double)(await Tool.JsonAsync(run))["wall_seconds"]!;
    }
}
