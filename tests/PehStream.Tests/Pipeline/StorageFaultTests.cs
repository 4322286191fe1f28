using System.Net.ServerSentEvents;
using System.Runtime.InteropServices;
using PehStream.Core.Search;
using PehStream.Formats.Runs;
using PehStream.Pipeline;
using PehStream.Pipeline.Journal;

namespace PehStream.Tests.Pipeline;

/// <summary>What happens when the file system lets a writer down. strace makes the real system calls fail.</summary>
public sealed class StorageFaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["run"];

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Need.Strace)]
    public async Task A_failed_flush_ends_the_run_and_nothing_is_announced_that_the_disk_did_not_take()
    {
        // strace counts each thread's calls apart, and only those on the log.
        using ChildProcess run = StartFailing(
            "fsync:error=EIO:when=6+", _folder["run/log.peh"], Tool.Watched(Run, "--input", "-", "--set", "search.window=1"));
        await using Stream events = await Web.Client.GetStreamAsync($"{await run.UrlAsync()}/triggers");

        // Each slice has a trigger, and is sent once the one before it has been announced.
        float[] slice = [.. new float[100], 9, .. new float[1947]];
        int announced = 0;
        await foreach (SseItem<string> item in SseParser.Create(events).EnumerateAsync())
        {
            announced += item.EventType == "trigger" ? 1 : 0;
            Assert.True(item.EventType != "end" && announced < 500);
            if (item.EventType is "run" or "trigger")
            {
                run.Process.StandardInput.BaseStream.Write(MemoryMarshal.AsBytes(slice.AsSpan()));
                run.Process.StandardInput.Flush();
            }
        }

        Expect.Failure(1, "Input/output error", await run.WaitAsync());

        // Two of the flushes are those of the log's opening and of its first frame, which has no trigger.
        int flushes = File.ReadLines(_folder["calls"]).Count(line => line.EndsWith("= 0", StringComparison.Ordinal));
        Assert.Equal((flushes - 2, flushes - 2), (announced, Runs.Triggers(Run).Count));
    }

    [TheoryNeeding(Need.Strace)]
    [InlineData("run --duration 1h --listen off --no-fit --out new")]
    [InlineData("ensemble --runs 1 --duration 60s --shard 1/2 --out shards")]
    [InlineData("export run --out table.csv")]
    public async Task Whatever_is_stored_must_reach_the_disk(string command)
    {
        await Runs.RunAsync(Run, "duration=1h");

        using ChildProcess tool = StartFailing("fsync:error=EIO", onlyPath: null, command.Split(' '));

        Expect.Failure(1, "Input/output error", await tool.WaitAsync());
        Assert.False(File.Exists(_folder["table.csv"]));
    }

    [FactNeeding(Need.Strace)]
    public async Task A_follower_passes_on_no_row_that_the_disk_has_not_confirmed()
    {
        using ChildProcess follower = StartFailing(
            "fsync:error=EIO", onlyPath: null, ["export", Runs.Restore("untidy", _folder), "--follow", "--format", "jsonl"]);

        Outcome outcome = await follower.WaitAsync();

        Expect.Failure(1, "Input/output error", outcome);
        Assert.Empty(outcome.Output);
    }

    [FactNeeding(Need.Strace)]
    public async Task A_file_system_that_cannot_flush_a_folder_still_takes_a_run()
    {
        Directory.CreateDirectory(Run);

        using ChildProcess run = StartFailing("fsync:error=EINVAL", Run, Tool.Quiet(Run, "--duration", "1h"));

        Assert.Equal(0, (await run.WaitAsync()).ExitCode);
        Assert.Contains("INJECTED", File.ReadAllText(_folder["calls"]));
    }

    [TheoryNeeding(Need.Strace)]
    [InlineData("run --duration 1h --listen off --no-fit --out run")]
    [InlineData("ensemble --runs 1 --duration 60s --out run")]
    public async Task Without_locks_a_writer_refuses_to_start(string command)
    {
        using ChildProcess tool = StartFailing("flock:error=ENOLCK", onlyPath: null, command.Split(' '));

        Expect.Failure(2, "No locks available", await tool.WaitAsync());
        Assert.All(Directory.GetFiles(Run), file => Assert.Empty(File.ReadAllBytes(file)));
    }

    [FactNeeding(Need.Strace)]
    public async Task A_disk_too_full_to_begin_on_is_a_failure_and_no_usage_error()
    {
        using ChildProcess run = StartFailing("mkdir:error=ENOSPC", Run, Tool.Quiet(Run, "--duration", "1h"));

        Expect.Failure(1, "No space left", await run.WaitAsync());
    }

    [Fact]
    public async Task The_lock_holds_even_with_the_runtimes_own_locking_switched_off()
    {
        Dictionary<string, string> noLocks = new() { ["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1" };
        using var writer = new ChildProcess("dotnet", [Tool.Assembly, .. Tool.Quiet(Run, "--config", "live")], noLocks);
        await Wait.UntilAsync(() => Runs.LogBytes(Run) > 0);

        Outcome second = await ChildProcess.RunAsync(
            "dotnet", [Tool.Assembly, .. Tool.Quiet(Run, "--resume", "--duration", "1h", "--speed", "max")], noLocks);

        Expect.Failure(2, "Another process is writing", second);
    }

    // At the slower speed nothing is written for half an hour, so only a watch on the files can notice.
    [Theory]
    [InlineData("rm log.peh", "log.peh was deleted", "0.001")]
    [InlineData("rm log.peh", "log.peh was deleted", "20000")]
    [InlineData("cp -p log.peh copy; mv copy log.peh", "log.peh was replaced", "0.001")]
    [InlineData(": >log.peh", "log.peh was changed", "0.001")]
    [InlineData(": >log.peh", "log.peh was changed", "20000")]
    [InlineData("rm writer.lock", "writer.lock was deleted", "0.001")]
    [InlineData("mv ../run ../moved", "was deleted or moved", "0.001")]
    public async Task A_writer_notices_that_its_files_were_disturbed(string script, string cause, string speed)
    {
        using ChildProcess run = Tool.Start(Tool.Quiet(Run, "--duration", "20d", "--speed", speed));
        await Wait.UntilAsync(() => Runs.LogBytes(Run) > 0);

        await Tool.ShellAsync(script, Run);

        Expect.Failure(1, cause, await run.WaitAsync());
    }

    [Fact]
    public async Task Nothing_is_announced_from_a_log_that_was_deleted()
    {
        using var run = new DetectorRun(new RunOptions { Folder = Run, Overrides = ["duration=1h", "speed=3600"] });
        long? loggedSamples = null;
        run.State.FindingsLogged += _ =>
        {
            loggedSamples ??= Runs.Findings(Run)[^1].Checkpoint.Total.Sample;
            File.Delete(_folder["run/log.peh"]);
        };

        await Assert.ThrowsAsync<IOException>(() => run.RunAsync().WaitAsync(Wait.Deadline));

        Assert.Equal(loggedSamples, run.State.Checkpoint.Total.Sample);
    }

    [Theory]
    [InlineData("rm run.json")]
    [InlineData("""sed -i 's/"id": "/&other/' run.json""")]
    public async Task A_description_that_is_lost_is_written_again_since_the_log_is_of_no_use_without_it(string script)
    {
        using ChildProcess run = Tool.Start(Tool.Quiet(Run, "--duration", "1d", "--speed", "0.001"));
        await Wait.UntilAsync(() => Runs.LogBytes(Run) > 0);
        string description = File.ReadAllText(_folder["run/run.json"]);

        await Tool.ShellAsync(script, Run);

        await Wait.UntilAsync(() => run.Errors.Contains("run.json was deleted", StringComparison.Ordinal));
        Assert.Equal(description, File.ReadAllText(_folder["run/run.json"]));
    }

    [Fact]
    public void A_description_is_written_again_however_soon_it_is_lost_again()
    {
        using var run = new DetectorRun(new RunOptions { Folder = Run });
        using var journal = new RunJournal(run.Plan, run.State, run.Log, IStreamTracker.For(run.Plan.Settings), notify: _ => { });

        Assert.All([1, 2], _ =>
        {
            File.Delete(_folder["run/run.json"]);
            journal.End(RunEnding.Stopped);
            Assert.True(File.Exists(_folder["run/run.json"]));
        });
    }

    [Fact]
    public async Task An_ensemble_notices_that_its_shard_was_deleted()
    {
        string shard = _folder["shard-1-of-1.jsonl"];
        using ChildProcess ensemble = Tool.Start("ensemble", "--runs", "3000", "--duration", "10m", "--out", _folder.Path);
        await Wait.UntilAsync(() => new FileInfo(shard) is { Exists: true, Length: > 0 });

        File.Delete(shard);

        Expect.Failure(1, "was deleted", await ensemble.WaitAsync());
    }

    [Theory]
    [InlineData("rm log.peh", "was deleted")]
    [InlineData("cp log.peh copy; mv copy log.peh", "was replaced")]
    [InlineData("truncate -s 100 log.peh", "was cut")]
    public async Task A_follower_notices_that_the_log_was_disturbed(string script, string cause)
    {
        string run = Runs.Restore("killed", _folder);
        string table = await Runs.ExportAsync(run);
        using ChildProcess follower = Tool.Start("export", run, "--follow");
        await Wait.UntilAsync(() => follower.Output == table);

        await Tool.ShellAsync(script, run);

        Expect.Failure(1, cause, await follower.WaitAsync());
    }

    /// <summary>Starts the tool with a system call that fails, and keeps a list of those calls in the file "calls".</summary>
    private ChildProcess StartFailing(string fault, string? onlyPath, string[] arguments)
    {
        string call = fault.Split(':')[0];
        string[] tracing = ["-f", "-o", _folder["calls"], "-e", $"trace={call}", "-e", $"inject={fault}"];
        string[] selection = onlyPath is null ? [] : ["-P", onlyPath];
        return new ChildProcess(
            "strace", [.. tracing, .. selection, "dotnet", Tool.Assembly, .. arguments], folder: _folder.Path);
    }
}
