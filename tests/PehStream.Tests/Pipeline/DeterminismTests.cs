using PehStream.Formats.Export;
using PehStream.Inference.Ensembles;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

public sealed class DeterminismTests : IDisposable
{
    private static readonly string[] Untidy =
    [
        "duration=10h", "seed=5", "population.bbh.r0=3000", "detector.duty_cycle=0.8", "detector.mean_lock_hours=0.3",
        "detector.glitch_rate_hz=0.01",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, 1, "max")]
    [InlineData(3, 7, "max")]
    [InlineData(16, 80, "max")]
    [InlineData(2, 256, "50000")]
    public async Task Threads_batch_size_and_speed_change_no_byte(int threads, int batchSlices, string speed)
    {
        await Runs.RunAsync(_folder["usual"], Untidy);
        await Runs.RunAsync(new RunOptions
        {
            Folder = _folder["other"],
            Overrides = [.. Untidy, $"speed={speed}"],
            Threads = threads,
            BatchSlices = batchSlices,
        });

        Assert.Equal(await Runs.TablesAsync(_folder["usual"]), await Runs.TablesAsync(_folder["other"]));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "wiener")]
    [InlineData("DOTNET_EnableAVX2", "mean")]
    [InlineData("DOTNET_EnableAVX2", "bandpass")]
    [InlineData("DOTNET_EnableHWIntrinsic", "norm")]
    public async Task The_instruction_set_changes_no_byte(string disabled, string filter)
    {
        string[] settings = [.. Untidy, "duration=2h", $"search.filter={filter}"];
        await Runs.RunAsync(_folder["usual"], settings);
        string[] arguments = Tool.Quiet(_folder["other"], [.. settings.SelectMany(setting => new[] { "--set", setting })]);
        Dictionary<string, string> environment = new() { [disabled] = "0" };
        await ChildProcess.RunAsync("dotnet", [Tool.Assembly, .. arguments], environment);

        Assert.Equal(await Runs.TablesAsync(_folder["usual"]), await Runs.TablesAsync(_folder["other"]));
    }

    [Fact]
    public async Task A_short_run_is_the_start_of_a_longer_one()
    {
        await Runs.RunAsync(_folder["short"], [.. Untidy, "duration=12345.678s"]);
        await Runs.RunAsync(_folder["long"], Untidy);

        Assert.NotEmpty(Runs.Triggers(_folder["short"]));
        foreach (TableKind table in new[] { TableKind.Triggers, TableKind.Injections })
        {
            Assert.StartsWith(await Runs.ExportAsync(_folder["short"], table), await Runs.ExportAsync(_folder["long"], table));
        }
    }

    [Fact]
    public async Task The_plain_loop_of_ensembles_finds_what_the_graph_does()
    {
        await Runs.RunAsync(_folder.Path, Untidy);

        Assert.Equal(
            Runs.Triggers(_folder.Path), SerialChain.Simulate(Runs.SettingsOf(Untidy)).SelectMany(found => found.Triggers));
    }

    [Fact]
    public async Task Piping_samples_into_run_finds_the_same_triggers()
    {
        await Runs.RunAsync(_folder["direct"], Untidy);
        Outcome piped = await Tool.ShellAsync(
            "pehstream samples --config direct/run.json | pehstream run --input - --out piped --listen off --no-fit",
            _folder.Path);

        Assert.Equal(0, piped.ExitCode);
        Assert.Equal(
            Runs.Triggers(_folder["direct"]).Select(each => each with { InjectionId = null }), Runs.Triggers(_folder["piped"]));
    }
}
