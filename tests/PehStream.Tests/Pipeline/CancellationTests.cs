using System.Threading.Tasks.Dataflow;
using PehStream.Core.Records;
using PehStream.Core.Signal;
using PehStream.Core.Signal.Filters;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

/// <summary>Only the run's own token cancels it. Dataflow would drop the message of a stage that throws a cancellation.</summary>
public sealed class CancellationTests : IDisposable
{
    private const int Slices = 2000;

    private readonly TempFolder _folder = new();
    private readonly TaskCanceledException _timeout = new("A request timed out.");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, false)]
    [InlineData(Slices - 1, false)]
    [InlineData(Slices - 1, true)]
    public async Task A_filter_that_throws_a_cancellation_fails_the_run(int slice, bool isAggregated)
    {
        float[] samples = new float[Slices * 2048];
        samples[slice * 2048] = 99;
        var filter = new Throwing(isAggregated ? new AggregateException(_timeout) : _timeout);

        await AssertFailsAsync(
            Runs.RunAsync(new RunOptions { Folder = _folder.Path, Source = new ArraySource(samples), Filter = filter }));

        Assert.All(Runs.Findings(_folder.Path), found => Assert.InRange(found.Checkpoint.Total.Sample, 0, slice * 2048));
    }

    [Fact]
    public Task A_source_that_throws_a_cancellation_fails_the_run() =>
        AssertFailsAsync(Runs.RunAsync(new RunOptions { Folder = _folder.Path, Source = new TimingOut(_timeout) }));

    [Fact]
    public Task A_notice_handler_that_throws_a_cancellation_fails_the_run()
    {
        // A run that began an hour ago lags, and its log stage says so.
        double startGps = PehStream.Formats.Time.GpsTime.FromUtc(DateTime.UtcNow.AddHours(-1));
        return AssertFailsAsync(Runs.RunAsync(new RunOptions
        {
            Folder = _folder.Path,
            Overrides = ["duration=10m", "speed=1", "track_wall_clock=true", $"start_gps={(long)startGps}"],
            OnNotice = _ => throw _timeout,
        }));
    }

    [Fact]
    public async Task A_linked_block_that_is_cancelled_fails_the_run()
    {
        using var cancellation = new CancellationTokenSource();
        using var run = new DetectorRun(new RunOptions { Folder = _folder.Path, Overrides = ["duration=forever"] });
        run.LinkTo(new ActionBlock<Trigger>(_ => cancellation.Cancel(), new() { CancellationToken = cancellation.Token }));

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => run.RunAsync().WaitAsync(Wait.Deadline));

        Assert.Contains("linked block", error.Message);
    }

    [Fact]
    public async Task A_linked_block_that_shares_the_runs_stop_token_cancels_the_run()
    {
        using var stop = new CancellationTokenSource();
        using var run = new DetectorRun(new RunOptions { Folder = _folder.Path, Overrides = ["duration=forever"] });
        run.LinkTo(new ActionBlock<Trigger>(_ => stop.Cancel(), new() { CancellationToken = stop.Token }));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run.RunAsync(stop.Token).WaitAsync(Wait.Deadline));
    }

    private async Task AssertFailsAsync(Task running)
    {
        Exception error = await Assert.ThrowsAsync<InvalidOperationException>(() => running);
        Assert.Same(_timeout, error.GetBaseException());
    }

    private sealed class Throwing(Exception error) : WindowFilter(windowSamples: 1)
    {
        public override double Score(ReadOnlySpan<float> window) => window[0] == 99 ? throw error : window[0];
    }

    private sealed class TimingOut(Exception error) : ISampleSource
    {
        public ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken cancellationToken) => throw error;
    }
}
