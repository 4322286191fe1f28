using System.Globalization;
using System.Text.Json.Nodes;

namespace PehStream.Benchmarks;

/// <summary>
/// The bank search on 12 hours of a mock data challenge, beside a plain search in NumPy and FFTW. The two scripts that make and
/// search those data are in the folder <c>reference</c>, beside <c>PEHSTREAM_DATA</c>.
/// </summary>
internal static class BankBenchmark
{
    private static readonly TimeSpan Deadline = TimeSpan.FromHours(1);

    private static readonly string[] Bank =
        ["--set", "search.min_mass=10", "--set", "search.max_mass=50", "--set", "search.max_spin=0"];

    /// <summary>The rival measures no sensitivity.</summary>
    private static readonly string[] SearchOnly = [.. Bank, "--set", "search.sensitivity=false"];

    public static async Task SpeedAsync()
    {
        using var folder = new TempFolder();
        await ReferenceAsync("challenge.py", "make", folder.Path, "12", "1");
        string strain = folder["foreground.hdf"];

        JsonNode plain = JsonNode.Parse(await ReferenceAsync("search.py", strain, "10", "50", folder["plain"]))!;
        double loopSeconds =
            2 * (double)plain["templates"]! * (double)plain["live_seconds"]! / (double)plain["templates_per_core"]!;
        SideBySide.Print("the plain search's filter loop", $"{loopSeconds:F1} s of CPU for {plain["templates"]} templates");

        List<double> cpuSeconds = [];
        async Task<double> SearchAsync(int threads)
        {
            // The disk is not under test, so the file must be in the system's cache.
            using (FileStream file = File.OpenRead(strain))
            {
                await file.CopyToAsync(Stream.Null);
            }

            (double wall, double cpu) = await TimedAsync(
                Tool.Quiet(folder[$"{Guid.NewGuid()}"], ["--input", strain, "--threads", $"{threads}", .. SearchOnly]));
            cpuSeconds.AddRange(threads == 1 ? [cpu] : []);
            return wall;
        }

        SideBySide rivals = await new SideBySide("s")
            .Add("one thread", () => SearchAsync(threads: 1))
            .Add("two threads", () => SearchAsync(threads: 2))
            .RunAsync(rounds: 3);
        rivals.Ratio("one thread", "two threads");
        double median = cpuSeconds.Order().ElementAt(cpuSeconds.Count / 2);
        SideBySide.Print("the whole process on one thread", $"{median:F1} s of CPU, or 1/{loopSeconds / median:F2} of that loop");
    }

    public static async Task RangeAsync()
    {
        foreach (string seed in new[] { "1", "2" })
        {
            using var folder = new TempFolder();
            await ReferenceAsync("challenge.py", "make", folder.Path, "12", seed);
            foreach ((string data, string table) in new[] { ("foreground", "catalog"), ("background", "background") })
            {
                await SizeBenchmark.MeasureAsync(
                    $"seed {seed}, {data}", Tool.Quiet(folder[data], ["--input", folder[$"{data}.hdf"], .. Bank]));
                await Tool.OutputAsync("export", folder[data], "--table", table, "--out", folder[$"{table}.csv"]);
            }

            string score =
                await ReferenceAsync("challenge.py", "score", folder.Path, folder["catalog.csv"], folder["background.csv"]);
            SideBySide.Print($"seed {seed}", score.Trim());
        }
    }

    private static async Task<string> ReferenceAsync(string script, params string[] arguments)
    {
        using ChildProcess process =
            Python.Start([Path.Combine(Path.GetDirectoryName(Repository.ReferenceChain)!, script), .. arguments]);
        return (await process.SucceedAsync(Deadline)).Output;
    }

    /// <summary>The shell tells a process's CPU time after it has ended, which .NET cannot.</summary>
    private static async Task<(double WallSeconds, double CpuSeconds)> TimedAsync(string[] arguments)
    {
        const string Timing = "TIMEFORMAT='%R %U %S'; time \"$@\" >/dev/null 2>&1";
        using var process = new ChildProcess("bash", ["-c", Timing, "bash", "dotnet", Tool.Assembly, .. arguments]);
        Outcome outcome = await process.SucceedAsync(Deadline);
        double[] seconds = [.. outcome.Errors.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        return (seconds[0], seconds[1] + seconds[2]);
    }
}
