using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace PehStream.Tests.Shares;

public sealed class MergeCommandTests : IDisposable
{
    private static readonly string[] Pulses = ["--config", "network", "--duration", "6h", "--set", "population.bbh.r0=30000"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Shards_of_which_one_was_killed_give_the_totals_and_the_fit_of_one_machine()
    {
        JsonNode whole = await Tool.JsonAsync(["run", "--out", _folder["whole"], "--listen", "off", .. Pulses]);
        await Tool.OutputAsync(Shard("1/2", "a"));
        using (ChildProcess slow = Tool.Start([.. Shard("0/2", "b"), "--speed", "20"]))
        {
            await Wait.UntilAsync(() => Runs.LogBytes(_folder["b"]) > 0 && Runs.Findings(_folder["b"]).Count > 2);
            slow.Kill();
        }

        Outcome early = await Tool.RunAsync("merge", _folder["merged"], _folder["a"], _folder["b"]);
        await Tool.OutputAsync(Shard("2/2", "b"));
        JsonNode merged = await Tool.JsonAsync("merge", _folder["merged"], _folder["a"], _folder["b"]);

        Expect.Failure(2, $"shard 2/2 in '{_folder["b"]}' is unfinished", early);
        Assert.NotNull(merged["best"]);
        Assert.True(File.Exists((string)merged["report"]!));
        Assert.Equal(WithoutNames(whole), WithoutNames(merged));
    }

    [Fact]
    public async Task Whatever_reads_a_lone_share_says_that_it_is_one()
    {
        const string Said = "is only one share of a search, shard 2/3: 119.47 min of 6 h, from GPS 7424 to 14592";
        JsonNode run = await Tool.JsonAsync(Shard("2/3", "b"));

        Outcome export = await Tool.RunAsync("export", _folder["b"], "--table", "events", "--format", "jsonl", "--marks");
        string table = _folder.Write("events.jsonl", export.Output);
        await Tool.OutputAsync("report", _folder["b"], "--out", _folder["report.html"]);

        Assert.Equal((2, 7168 * 1024), ((int)run["shard"]!["index"]!, (int)run["samples"]!));
        Assert.Contains(Said, export.Errors);
        Assert.DoesNotContain("did not end", export.Errors);
        Assert.Contains(Said, await Tool.OutputAsync("fit", _folder["b"]));
        Assert.Contains(Said, await Tool.OutputAsync("fit", table));
        Assert.Contains(Said, File.ReadAllText(_folder["report.html"]));
    }

    [Fact]
    public async Task A_shard_needs_a_folder() =>
        Expect.Failure(2, "--shard needs --out", await Tool.RunAsync("run", "--shard", "1/2"));

    [FactNeeding(Need.Slurm)]
    public async Task The_job_array_script_gives_the_undivided_search_on_a_real_Slurm()
    {
        string[] search = [.. LoudMerger.Arguments(_folder), "--duration", "400s"];
        await Tool.OutputAsync(Tool.Quiet(_folder["whole"], search));
        using var slurm = new SlurmCluster();
        await slurm.StartAsync();
        Dictionary<string, string> environment = new(slurm.Environment)
        {
            ["PEHSTREAM"] = Path.ChangeExtension(Tool.Assembly, null),
            ["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory()),
        };
        async Task SubmitAsync(string array)
        {
            string[] arguments = ["--wait", $"--array={array}", Repository.PathOf("examples/search.sbatch"), "shards", .. search];
            Outcome job = await ChildProcess.RunAsync("sbatch", arguments, environment, _folder.Path);
            string logs = string.Concat(Directory.GetFiles(_folder.Path, "slurm-*").Select(File.ReadAllText));
            Assert.True(job.ExitCode == 0, job.Errors + logs);
        }

        await SubmitAsync("0-1");

        // As if the second task had lost its node.
        string log = _folder["shards/shard-2-of-2/log.peh"];
        File.WriteAllBytes(log, File.ReadAllBytes(log)[..^30]);
        environment["SHARDS"] = "2";
        await SubmitAsync("2");

        await Tool.OutputAsync("merge", _folder["merged"], _folder["shards"], "--no-fit");
        await Divided.AssertSameAsync(_folder["whole"], _folder["merged"]);
    }

    private static string WithoutNames(JsonNode outcome)
    {
        Array.ForEach(["run", "out", "report", "wall_seconds"], key => outcome.AsObject().Remove(key));
        return outcome.ToString();
    }

    private string[] Shard(string shard, string name) =>
        ["run", "--shard", shard, "--out", _folder[name], "--listen", "off", .. Pulses];
}
