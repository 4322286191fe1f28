using System.Text.Json.Nodes;
using MessagePack;
using NATS.Client.Core;
using NATS.Client.JetStream;
using PehStream.Inference;
using PehStream.Live.Nats;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Tests.Live;

public sealed class NetworkNatsTests : IDisposable
{
    private readonly NatsServer _server = new();
    private readonly NatsRun _run;

    public NetworkNatsTests() => _run = new NatsRun(_server.Url);

    public void Dispose()
    {
        _run.Dispose();
        _server.Dispose();
    }

    [FactNeeding(Need.Nats)]
    public async Task Across_stops_the_stream_has_everything_once_and_gives_the_fit_of_the_folder()
    {
        await _server.StartAsync();
        await PublishAsync(untilEvents: 3, drains: false);
        await PublishAsync(untilEvents: 6, drains: true);
        await PublishAsync(untilEvents: 9, drains: true);

        List<JsonNode> messages = await ReadCheckingSubjectsAsync();
        IEnumerable<long> IdsOf(string type) =>
            messages.Where(message => (string)message["type"]! == type).Select(message => (long)message["id"]!);
        var folder = new RunReader(_run.Folder);
        Expect.EveryIdOnce(folder.ReadEvents().Count(), IdsOf("event"));
        Expect.EveryIdOnce(folder.ReadTriggers().Count(), IdsOf("trigger"));

        var feed = new FeedCollector(_server.Url);
        await new NatsFeed(NatsAddress.Parse(_server.Url), follows: false, _ => { }).ReadAsync(feed.Add, default);
        var fitter = new RateFitter();
        Interval[] ofFolder = [.. fitter.FitRun(folder).Estimates.Select(each => each.R0)];
        Assert.NotEmpty(ofFolder);
        Assert.Equal(ofFolder, fitter.Fit(feed.Snapshot(), new FitOptions()).Estimates.Select(each => each.R0));
    }

    /// <summary>Without a drain the publisher is cut off wherever it has got to, as by a crash.</summary>
    private async Task PublishAsync(int untilEvents, bool drains)
    {
        using var run = new DetectorRun(new RunOptions
        {
            Folder = _run.Folder,
            Resume = true,
            Configuration = "network",
            Overrides = ["duration=forever", "speed=50000", "detector.duty_cycle=0.8"],
        });
        await using var publisher = new NatsPublisher(NatsAddress.Parse(_server.Url), run, _ => { });
        using var stop = new CancellationTokenSource();
        Task<RunSummary> running = run.RunAsync(stop.Token);
        publisher.Start();
        await Wait.UntilAsync(() =>
            run.State is { HasReplayed: true, Checkpoint: var totals }
            && totals.Total.Sample > run.State.StartSample
            && totals.Events >= untilEvents
            && publisher.Backlog < totals.Triggers);
        await stop.CancelAsync();
        await running;
        if (drains)
        {
            await publisher.DrainAsync();
        }
    }

    private async Task<List<JsonNode>> ReadCheckingSubjectsAsync()
    {
        await using var connection = new NatsConnection(new NatsOpts { Url = _server.Url });
        string id = _run.Id;
        INatsJSStream stream = await new NatsJSContext(connection).GetStreamAsync($"PEHSTREAM_{id}");
        INatsJSConsumer consumer = await stream.CreateOrderedConsumerAsync();
        List<JsonNode> messages = [];
        await foreach (INatsJSMsg<byte[]> stored in consumer.ConsumeAsync<byte[]>().Take((int)stream.Info.State.Messages))
        {
            JsonNode message = JsonNode.Parse(MessagePackSerializer.ConvertToJson(stored.Data))!;
            string type = (string)message["type"]!;
            string whose = type == "trigger" ? (string)message["ifo"]! : "network";
            Assert.Equal($"pehstream.{id}.{whose}.{type}", stored.Subject);
            messages.Add(message);
        }

        return messages;
    }
}
