using System.Text.Json.Nodes;
using MessagePack;
using NATS.Client.Core;
using NATS.Client.JetStream;
using PehStream.Pipeline;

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
    public async Task Across_a_kill_and_a_stop_the_stream_has_everything_once_and_gives_the_fit_of_the_folder()
    {
        await _server.StartAsync();
        string[] command = [.. _run.Command(), "--config", "network", "--set", "detector.duty_cycle=0.8"];
        using (ChildProcess killed = Tool.Start(command))
        {
            await NatsRun.DeliverMoreAsync(killed, triggers: 800);
        }

        for (int resumes = 0; resumes < 2; resumes++)
        {
            using ChildProcess stopped = Tool.Start(command);
            await NatsRun.DeliverMoreAsync(stopped, triggers: 800);
            await NatsRun.StopAsync(stopped);
        }

        List<JsonNode> messages = await ReadCheckingSubjectsAsync();
        IEnumerable<long> IdsOf(string type) =>
            messages.Where(message => (string)message["type"]! == type).Select(message => (long)message["id"]!);
        var folder = new RunReader(_run.Folder);
        JsonNode[] fits = await Task.WhenAll(Tool.JsonAsync("fit", _run.Folder), Tool.JsonAsync("fit", _server.Url));

        Expect.EveryIdOnce(folder.ReadEvents().Count(), IdsOf("event"));
        Expect.EveryIdOnce(folder.ReadTriggers().Count(), IdsOf("trigger"));
        Assert.NotEmpty(fits[0]["estimates"]!.AsArray());
        Assert.Equal($"{fits[0]}", $"{fits[1]}");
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
