namespace PehStream.Benchmarks;

/// <summary>Time and memory as a run grows, and of resuming and exporting it.</summary>
internal static class SizeBenchmark
{
    public static async Task RunAsync()
    {
        foreach (string duration in new[] { "12d", "120d", "1200d" })
        {
            using var folder = new TempFolder();
            await MeasureAsync($"run {duration}", Tool.Watched(folder.Path, "--duration", duration));
            SideBySide.Print("  its log", $"{new FileInfo(folder["log.peh"]).Length / 1e6:F1} MB");
            await MeasureAsync(
                "  resumed for 12 more days",
                Tool.Watched(folder.Path, "--resume", "--duration", $"{int.Parse(duration[..^1], null) + 12}d"));
            await MeasureAsync("  export", "export", folder.Path, "--out", folder["triggers.csv"]);
            await MeasureAsync("  fit", "fit", folder.Path);
        }
    }

    public static async Task MeasureAsync(string name, params string[] arguments)
    {
        using ChildProcess process = Tool.Start(arguments);
        ResourceWatch? watch = null;
        double seconds = await SideBySide.SecondsAsync(async () => watch = await ResourceWatch.UntilExitAsync(process));
        SideBySide.Print(name, $"{seconds:F1} s, {watch!.PeakMegabytes:F0} MB at most");
    }
}
