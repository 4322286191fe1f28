using System.Globalization;
using System.Runtime.InteropServices;
using PehStream.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["stages"] = StageBenchmark.RunAsync,
    ["speed"] = SpeedBenchmark.RunAsync,
    ["size"] = SizeBenchmark.RunAsync,
    ["feeds"] = FeedBenchmark.RunAsync,
    ["strain"] = StrainBenchmark.RunAsync,
    ["bank"] = BankBenchmark.SpeedAsync,
    ["bank-range"] = BankBenchmark.RangeAsync,
    ["bank-glitches"] = EmulatedBankBenchmark.GlitchesAsync,
    ["bank-rate"] = RateBenchmark.BlindAsync,
    ["bank-sensitivity"] = RateBenchmark.CostAsync,
    ["bank-size"] = EmulatedBankBenchmark.SizeAsync,
    ["bank-latency"] = EmulatedBankBenchmark.LatencyAsync,
    ["frames"] = FrameBenchmark.SpeedAsync,
    ["frames-live"] = FrameBenchmark.RealTimeAsync,
    ["frame-reading"] = FrameReadingBenchmark.RunAsync,
    ["commands"] = CommandBenchmark.RunAsync,
    ["tables"] = TableBenchmark.RunAsync,
    ["network"] = NetworkBenchmark.SpeedAsync,
    ["network-soak"] = NetworkBenchmark.SoakAsync,
    ["soak"] = SoakBenchmark.RunAsync,
};
if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Give one or more of: {string.Join(' ', benchmarks.Keys)}. Run them on an idle machine.");
    return 2;
}

// The benchmarks measure the build that users run.
using (var launcher = new ChildProcess(Repository.PathOf("run.sh"), ["--version"]))
{
    await launcher.SucceedAsync(TimeSpan.FromMinutes(10));
    Environment.SetEnvironmentVariable(Tool.AssemblyVariable, Repository.PathOf("artifacts/app/pehstream.dll"));
}

Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {RuntimeInformation.ProcessArchitecture}, {RuntimeInformation.FrameworkDescription}");
foreach (string name in args)
{
    Console.WriteLine($"\n{name}");
    await benchmarks[name]();
}

return 0;
