using System.Text.Json.Nodes;

namespace PehStream.Tests.Cli;

public sealed class EnsembleTests : IDisposable
{
    private static readonly string[] Plan = ["--runs", "6", "--duration", "1d", "--sweep", "r0=2000,10000"];

    private static readonly Lazy<Task<string>> OneMachine = new(async () =>
    {
        using var folder = new TempFolder();
        return await Tool.OutputAsync(["ensemble", .. Plan, "--out", folder.Path, "--json"]);
    });

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_method_is_summarised_at_each_point()
    {
        JsonNode result = JsonNode.Parse(await OneMachine.Value)!;
        JsonNode[] mixtures = [.. result["methods"]!.AsArray().Where(row => (string)row!["method"]! == "mixture")!];

        Assert.Equal(6, (int)result["runs"]!);
        Assert.Equal([2000, 10_000], mixtures.Select(row => (double)row["injected_r0"]!));
        Assert.All(mixtures, row =>
            Expect.Near(1, (double)row["median_ratio"]!, 1.25 * (double)row["half_width"]! / 1.645 / Math.Sqrt(6)));
    }

    [Fact]
    public async Task Shards_survive_a_kill_and_merge_into_the_one_machine_result()
    {
        string[] Shard(int index) => ["ensemble", .. Plan, "--out", _folder.Path, "--shard", $"{index}/2", "--threads", "1"];
        string path = _folder["shard-1-of-2.jsonl"];
        using (ChildProcess doomed = Tool.Start(Shard(1)))
        {
            await Wait.UntilAsync(() => new FileInfo(path) is { Exists: true, Length: > 2200 });
        }

        File.AppendAllText(path, "{\"point\":0,\"ru");
        Outcome early = await Tool.RunAsync("ensemble", "merge", _folder.Path);
        await Task.WhenAll(Tool.OutputAsync(Shard(1)), Tool.OutputAsync(Shard(2)));
        await Tool.OutputAsync(Shard(1));

        Expect.Failure(2, "shard 1/2 is unfinished", early);
        Assert.Contains("shard 2/2 (also called 0/2) is missing", early.Errors);
        Assert.Equal(await OneMachine.Value, await Tool.OutputAsync("ensemble", "merge", _folder.Path, "--json"));
        Assert.True(File.Exists(_folder["ensemble-figures/coverage.svg"]));
    }

    [Fact]
    public async Task A_shard_from_other_settings_is_named()
    {
        Task<Outcome> ShardAsync(int index, int seed) =>
            Tool.RunAsync(
                "ensemble",
                "--runs",
                "3",
                "--duration",
                "60s",
                "--out",
                _folder.Path,
                "--shard",
                $"{index}/3",
                "--seed",
                $"{seed}");
        await Task.WhenAll(ShardAsync(1, seed: 1), ShardAsync(2, seed: 9), ShardAsync(3, seed: 1));

        Expect.Failure(
            2, "shard 2/3 is from other settings (its seed is 9, not 1)", await Tool.RunAsync("ensemble", "merge", _folder.Path));
        Expect.Failure(2, "from other settings", await ShardAsync(1, seed: 9));
    }

    [FactNeeding(Need.Slurm)]
    public async Task The_job_array_script_gives_the_one_machine_result_on_a_real_Slurm()
    {
        using var slurm = new SlurmCluster();
        await slurm.StartAsync();
        Dictionary<string, string> environment = new(slurm.Environment)
        {
            ["PEHSTREAM"] = Path.ChangeExtension(Tool.Assembly, null),
        };
        environment["DOTNET_ROOT"] = Path.GetFullPath(
            "../../..", System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory());

        Outcome job = await ChildProcess.RunAsync(
            "sbatch",
            ["--wait", "--array=1-2", Repository.PathOf("examples/ensemble.sbatch"), .. Plan, "--out", "shards"],
            environment,
            _folder.Path);

        Assert.True(
            job.ExitCode == 0, job.Errors + string.Concat(Directory.GetFiles(_folder.Path, "slurm-*").Select(File.ReadAllText)));
        Assert.Equal(await OneMachine.Value, await Tool.OutputAsync("ensemble", "merge", _folder["shards"], "--json"));
    }
}
