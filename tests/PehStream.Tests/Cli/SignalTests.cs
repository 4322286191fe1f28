namespace PehStream.Tests.Cli;

/// <summary>Only a run and a follower have a clean stop. Any other command that is cut off has not done its job.</summary>
public sealed class SignalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // Opening a named pipe waits for the tool to open it too, and by then the tool handles signals.
    [Theory]
    [InlineData("fit pipe", "exec 3>pipe")]
    [InlineData("report pipe", "exec 3>pipe")]
    [InlineData("export run --table injections --out pipe", "exec 3<pipe")]
    [InlineData("export run --table injections >pipe", "exec 3<pipe; read -r -u 3")]
    [InlineData("samples --duration 9d >pipe", "exec 3<pipe; read -r -N 1 -u 3; cat <&3 >/dev/null &")]
    [InlineData("ensemble --out shards", "until [[ -s shards/shard-1-of-1.jsonl ]]; do sleep 0.02; done")]
    public async Task A_command_that_is_stopped_part_way_exits_1(string command, string waitUntilItWorks)
    {
        await Runs.RunAsync(_folder["run"], "duration=1d");

        Outcome outcome = await Tool.ShellAsync(
            $"mkfifo pipe; dotnet \"$0\" {command} & tool=$!\n{waitUntilItWorks}\nkill -TERM $tool; wait $tool", _folder.Path);

        Expect.Failure(1, "Stopped before the end", outcome);
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public async Task An_export_that_is_stopped_leaves_the_old_file_and_no_draft()
    {
        string table = _folder.Write("table.csv", "old");
        using ChildProcess export = Tool.Start("export", await Paper.FolderAsync(), "--table", "injections", "--out", table);
        await Wait.UntilAsync(() => Directory.GetFiles(_folder.Path).Length == 2);

        export.Send(Signal.Terminate);

        Expect.Failure(1, "Stopped before the end", await export.WaitAsync());
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Fact]
    public async Task Followers_stop_cleanly_with_what_they_have_seen()
    {
        string run = Runs.Restore("killed", _folder);
        string table = await Runs.ExportAsync(run);
        using ChildProcess export = Tool.Start("export", run, "--follow");
        using ChildProcess fit = Tool.Start("fit", run, "--follow", "--listen", "off", "--json");
        await Wait.UntilAsync(() => export.Output == table && fit.Errors.Contains("events:", StringComparison.Ordinal));

        export.Send(Signal.Terminate);
        fit.Send(Signal.Terminate);

        Assert.Equal(table, (await export.SucceedAsync()).Output);
        Assert.Contains("did not end", (string)(await fit.SucceedAsync()).Json["warnings"]![0]!);
    }
}
