namespace PehStream.Benchmarks;

/// <summary>
/// A search with one template on one core, beside a matched filter in SciPy. Both read the file and count their start-up.
/// </summary>
internal static class StrainBenchmark
{
    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        string script = Repository.PathOf("tests/baseline/scipy_strain.py");
        foreach (int seconds in new[] { 512, 4096 })
        {
            await Python.RunAsync(script, "write", folder[$"{seconds}.hdf5"], $"{seconds}");
            await SizeBenchmark.MeasureAsync(
                $"{seconds} s at 16 kHz",
                Tool.Quiet(folder[$"run-{seconds}"], "--masses", "35,35", "--input", folder[$"{seconds}.hdf5"]));
        }

        static Task<double> OnOneCoreAsync(params string[] command) => SideBySide.SecondsAsync(async () =>
        {
            using var process = new ChildProcess("taskset", ["--cpu-list", "0", .. command]);
            await process.SucceedAsync();
        });

        SideBySide rivals = await new SideBySide("s for 4096 s")
            .Add("SciPy", () => OnOneCoreAsync(Python.Program, "-B", script, "filter", folder["4096.hdf5"]))
            .Add("PehStream", () =>
                OnOneCoreAsync([
                    "dotnet",
                    Tool.Assembly,
                    .. Tool.Quiet(folder[$"{Guid.NewGuid()}"], "--masses", "35,35", "--input", folder["4096.hdf5"]),
                ]))
            .RunAsync(rounds: 5);
        rivals.Ratio("SciPy", "PehStream");
    }
}
