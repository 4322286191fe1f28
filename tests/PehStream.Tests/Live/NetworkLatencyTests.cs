using Microsoft.Extensions.Time.Testing;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Results;
using PehStream.Pipeline;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Tests.Live;

public sealed class NetworkLatencyTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_trigger_that_waits_a_slice_for_its_event_is_not_late()
    {
        using var run = new DetectorRun(new RunOptions
        {
            Folder = _folder.Path,
            Configuration = "network",
            Overrides = ["duration=1h", "detector.glitch_rate_hz=0.1"],
            BatchSlices = 1,
        });
        List<Findings> slices = [];
        run.State.FindingsLogged += slices.Add;
        await run.RunAsync();

        // The same slices again, each logged at the moment when it falls due.
        var time = new FakeTimeProvider();
        var state = new RunState(run.Plan.Description, time, _ => { });
        List<double?> latenciesSeconds = [];
        state.TriggerLogged += (_, seconds) => latenciesSeconds.Add(seconds);
        state.Start(new Pacer(run.Plan.Settings with { Speed = 1 }, new Margins(0, 0), startSample: 0, time), stages: []);
        foreach (Findings slice in slices)
        {
            time.SetUtcNow(time.Start.AddSeconds(SampleClock.ToSeconds(slice.Checkpoint.Total.Sample)));
            state.Committed([slice]);
        }

        Assert.Equal(0, latenciesSeconds.Max());
    }
}
