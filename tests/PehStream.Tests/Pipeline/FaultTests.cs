using System.Threading.Tasks.Dataflow;
using PehStream.Core.Records;
using PehStream.Core.Signal;
using PehStream.Core.Signal.Filters;
using PehStream.Formats.Runs;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

public sealed class FaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_stage_that_throws_ends_an_endless_run_and_nothing_after_it_is_logged()
    {
        const int Poisoned = 5000 * 2048;
        float[] samples = [.. Enumerable.Range(0, 2 * Poisoned).Select(i => i == Poisoned ? 99f : i % 2048 == 9 ? 9 : 0)];
        var options = new RunOptions
        {
            Folder = _folder.Path,
            Source = new ArraySource(samples),
            Filter = new Brittle(),
            Threads = 4,
        };

        await Assert.ThrowsAsync<ArithmeticException>(() => Runs.RunAsync(options));

        List<Trigger> logged = Runs.Triggers(_folder.Path);
        Assert.InRange(logged.Count, 0, 5000);
        Assert.All(logged, (trigger, i) => Assert.Equal((i * 2048) + 9, Hit.Of(trigger).Peak));
        AssertNoTornTail();
    }

    [Fact]
    public async Task A_linked_block_that_throws_ends_an_endless_run()
    {
        using var run = new DetectorRun(new RunOptions { Folder = _folder.Path, Overrides = ["duration=forever"] });
        run.LinkTo(
            new ActionBlock<Trigger>((Action<Trigger>)(_ => throw new ArithmeticException()), new() { BoundedCapacity = 1 }));

        await Assert.ThrowsAsync<ArithmeticException>(() => run.RunAsync().WaitAsync(Wait.Deadline));
        AssertNoTornTail();
    }

    [Fact]
    public async Task A_source_that_throws_faults_the_linked_blocks()
    {
        using var run = new DetectorRun(new RunOptions { Folder = _folder.Path, Source = new Broken() });
        var block = new BufferBlock<Trigger>();
        run.LinkTo(block);

        await Assert.ThrowsAsync<ArithmeticException>(() => run.RunAsync().WaitAsync(Wait.Deadline));
        await Assert.ThrowsAnyAsync<Exception>(() => block.Completion);
    }

    [Fact]
    public async Task A_stalled_block_neither_holds_the_detector_back_nor_misses_a_trigger()
    {
        using var run = new DetectorRun(new RunOptions { Folder = _folder.Path, Overrides = ["duration=2d"] });
        var stalled = new BufferBlock<Trigger>(new() { BoundedCapacity = 1 });
        run.LinkTo(stalled, afterId: 10);
        Task<RunSummary> running = run.RunAsync();
        await Wait.UntilAsync(() => run.State.Checkpoint.LiveSeconds == 2 * 86_400);

        Assert.Equal(Runs.Triggers(_folder.Path).Skip(10), await stalled.ReceiveAllAsync().ToListAsync());
        Assert.True((await running).IsComplete);
    }

    // A limit on file size fails a write partway, as a full disk does. The runtime's own double mapping would trip it.
    [Fact]
    public async Task A_full_disk_ends_the_run_with_a_whole_log_that_can_be_resumed()
    {
        Outcome full = await Tool.ShellAsync(
            "trap '' XFSZ; ulimit -f 2500; DOTNET_EnableWriteXorExecute=0 pehstream run --out . --duration forever --listen off",
            _folder.Path);

        Expect.Failure(1, "Cannot write the run log", full);
        AssertNoTornTail();
        await Runs.RunAsync(_folder.Path, "duration=9d");
        await Runs.RunAsync(_folder["whole"], "duration=9d");
        Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(_folder.Path));
    }

    [Theory]
    [InlineData("pehstream samples --duration forever | head -c 10 >/dev/null", "Broken pipe")]
    [InlineData("pehstream samples --duration 2h | (head -c 10 >/dev/null; sleep 2)", "Broken pipe")]
    [InlineData("pehstream samples --duration forever >/dev/full", "No space left")]
    [InlineData("pehstream export . --table injections | head -n 1", "Broken pipe")]
    [InlineData("pehstream export . --out /dev/full", "No space left")]
    public async Task An_output_that_fails_ends_the_command(string script, string cause)
    {
        await Runs.RunAsync(_folder.Path, "duration=1d");

        Expect.Failure(1, cause, await Tool.ShellAsync(script, _folder.Path));
    }

    [Theory]
    [InlineData(Signal.Interrupt)]
    [InlineData(Signal.Terminate)]
    public async Task A_signal_drains_an_endless_run(Signal signal)
    {
        // A shell that starts the tests in the background has its children ignore Ctrl-C.
        string[] arguments = Tool.Quiet(_folder.Path, "--duration", "forever", "--json");
        using var run = new ChildProcess("env", ["--default-signal=INT", "dotnet", Tool.Assembly, .. arguments]);
        await Wait.UntilAsync(() => Runs.LogBytes(_folder.Path) > 100_000);
        run.Send(signal);
        Outcome outcome = await run.SucceedAsync();

        Assert.False((bool)outcome.Json["complete"]!);
        Expect.EveryIdOnce((long)outcome.Json["triggers"]!, Runs.Triggers(_folder.Path).Select(trigger => trigger.Id));
        AssertNoTornTail();
    }

    private void AssertNoTornTail()
    {
        using var reader = new LogReader(_folder["log.peh"], Runs.Codec);
        Assert.NotEmpty(reader.ReadToEnd().ToList());
        Assert.Equal(0, reader.BytesLeft);
    }

    private sealed class Brittle() : WindowFilter(windowSamples: 1)
    {
        public override double Score(ReadOnlySpan<float> window) => window[0] == 99 ? throw new ArithmeticException() : window[0];
    }

    private sealed class Broken : ISampleSource
    {
        public ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken cancellationToken) =>
            throw new ArithmeticException();
    }
}
