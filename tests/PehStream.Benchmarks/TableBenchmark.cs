using PehStream.Tests.Tables;

namespace PehStream.Benchmarks;

/// <summary>The whole of <c>fit</c> on a catalog in each format, and on one with ten times the rows.</summary>
internal static class TableBenchmark
{
    private const int Rows = 200_000;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        static Task<double> FitAsync(string path) =>
            SideBySide.SecondsAsync(() => Tool.OutputAsync("fit", path, "--max-distance", "900"));

        foreach ((string format, Func<MadeTables.Row[], byte[]> write) in MadeTables.Formats)
        {
            string small = folder.Write("small", write(Drawn(Rows)));
            string large = folder.Write("large", write(Drawn(10 * Rows)));
            SideBySide sizes = await new SideBySide("s")
                .Add($"{format}, {Rows:N0} rows", () => FitAsync(small))
                .Add("ten times the rows", () => FitAsync(large))
                .RunAsync(rounds: 3);
            sizes.Ratio("ten times the rows", $"{format}, {Rows:N0} rows");
        }
    }

    private static MadeTables.Row[] Drawn(int count)
    {
        var random = new Random(1);
        MadeTables.Row Draw(int _) => new(1e9 + (3e8 * random.NextDouble()), 1000 * Math.Cbrt(random.NextDouble()));
        return [.. Enumerable.Range(0, count).Select(Draw)];
    }
}
