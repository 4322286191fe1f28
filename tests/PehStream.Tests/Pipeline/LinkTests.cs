using System.Threading.Tasks.Dataflow;
using PehStream.Core.Records;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

/// <summary>A run waits until its triggers are delivered and worked on, but not until someone collects the results.</summary>
public sealed class LinkTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<string> _notices = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Blocks_that_hold_their_output_can_be_read_after_the_run()
    {
        using DetectorRun run = NewRun("duration=6h");
        var buffer = new BufferBlock<Trigger>();
        var batches = new BatchBlock<Trigger>(7);
        var ids = new TransformBlock<Trigger, long>(
            trigger => Task.Delay(trigger.Id > 1 ? 100 : 0).ContinueWith(_ => trigger.Id),
            new() { MaxDegreeOfParallelism = 100 });
        run.LinkTo(buffer);
        run.LinkTo(batches);
        var twice = new TransformManyBlock<Trigger, long>(trigger => [trigger.Id, trigger.Id]);
        run.LinkTo(ids);
        run.LinkTo(twice);

        RunSummary summary = await run.RunAsync().WaitAsync(Wait.Deadline);

        Assert.True(summary.IsComplete);
        Assert.Equal((summary.Triggers, 2 * summary.Triggers), (ids.OutputCount, twice.OutputCount));
        Assert.Equal(Runs.Triggers(_folder.Path), await buffer.ReceiveAllAsync().ToListAsync());
        Assert.Equal(summary.Triggers, (await batches.ReceiveAllAsync().ToListAsync()).Sum(batch => batch.Length));
        Expect.EveryIdOnce(summary.Triggers, await ids.ReceiveAllAsync().ToListAsync());
    }

    [Fact]
    public async Task A_buffer_does_not_hold_up_a_stop()
    {
        using var stop = new CancellationTokenSource();
        using DetectorRun run = NewRun("duration=forever");
        var buffer = new BufferBlock<Trigger>();
        run.LinkTo(buffer);
        Task<RunSummary> running = run.RunAsync(stop.Token);
        await Wait.UntilAsync(() => buffer.Count > 0);

        await stop.CancelAsync();

        Assert.Equal((await running.WaitAsync(Wait.Deadline)).Triggers, buffer.Count);
    }

    [Fact]
    public async Task After_a_stop_a_full_buffer_that_nobody_reads_is_left_and_the_run_is_not_complete()
    {
        using var stop = new CancellationTokenSource();
        using DetectorRun run = NewRun("duration=6h");
        var buffer = new BufferBlock<Trigger>(new() { BoundedCapacity = 3 });
        run.LinkTo(buffer);
        Task<RunSummary> running = run.RunAsync(stop.Token);
        await Wait.UntilAsync(() => run.State.Checkpoint.LiveSeconds == 6 * 3600);

        await stop.CancelAsync();

        Assert.False((await running.WaitAsync(Wait.Deadline)).IsComplete);
        Assert.Contains("after id 3", Assert.Single(_notices));
        Expect.EveryIdOnce(3, (await buffer.ReceiveAllAsync().ToListAsync()).Select(trigger => trigger.Id));
    }

    [Theory]
    [InlineData("action")]
    [InlineData("drained")]
    [InlineData("uncollected")]
    [InlineData("encapsulated")]
    public async Task A_block_that_fails_on_the_last_trigger_still_fails_the_run(string kind)
    {
        long lastId = (await Runs.RunAsync(_folder.Path, "duration=6h")).Triggers;
        async Task<long> WorkAsync(Trigger trigger)
        {
            await Task.Delay(trigger.Id == lastId ? 500 : 0);
            return trigger.Id == lastId ? throw new ArithmeticException() : trigger.Id;
        }

        var transform = new TransformBlock<Trigger, long>(WorkAsync);
        if (kind != "uncollected")
        {
            transform.LinkTo(DataflowBlock.NullTarget<long>());
        }

        using DetectorRun run = NewRun("duration=6h");
        run.LinkTo(kind switch
        {
            "action" => new ActionBlock<Trigger>(WorkAsync),
            "encapsulated" => DataflowBlock.Encapsulate(transform, transform),
            _ => transform,
        });

        await Assert.ThrowsAsync<ArithmeticException>(() => run.RunAsync().WaitAsync(Wait.Deadline));
    }

    private DetectorRun NewRun(string duration) =>
        new(new RunOptions { Folder = _folder.Path, Resume = true, Overrides = [duration], OnNotice = _notices.Add });
}
