using System.Threading.Tasks.Dataflow;
using PehStream.Core.Records;
using PehStream.Core.Signal;
using PehStream.Core.Signal.Filters;
using PehStream.Pipeline;

using var run = new DetectorRun(new RunOptions
{
    Folder = "runs/own-parts",
    Overrides = ["duration=60s", "search.threshold=5"],
    Source = new RisingClicks(),
    Filter = new Spike(),
});

run.LinkTo(new ActionBlock<Trigger>(trigger =>
    Console.WriteLine($"{(trigger.IsRecord ? "record" : "trigger")} {trigger.Id} at {trigger.TimeGps} s")));

RunSummary summary = await run.RunAsync();
Console.WriteLine($"{summary.Triggers} triggers in {summary.LiveSeconds} s");

// Silence, with a click every 10 s that is as many sigma high as its time in seconds.
internal sealed class RisingClicks : ISampleSource
{
    private long _sample;

    public ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken cancellationToken)
    {
        foreach (ref float sample in samples.Span)
        {
            sample = _sample % 10_240 == 0 ? _sample / 1024f : 0;
            _sample++;
        }

        return ValueTask.FromResult(samples.Length);
    }
}

// How far a sample stands above its neighbours, scaled to unit variance in white noise.
internal sealed class Spike() : WindowFilter(windowSamples: 3)
{
    public override double Score(ReadOnlySpan<float> window) => ((2 * window[1]) - window[0] - window[2]) / Math.Sqrt(6);
}
