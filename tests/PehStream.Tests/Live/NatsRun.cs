using System.Text.Json.Nodes;
using MessagePack;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using PehStream.Formats.Runs;

namespace PehStream.Tests.Live;

/// <summary>A run that publishes to NATS, and a look at its stream that shares no code with the product's reader.</summary>
internal sealed class NatsRun(string url) : IDisposable
{
    private readonly TempFolder _folder = new();

    public string Folder => _folder["run"];

    public string Id => new RunFolder(Folder).ReadDescription().Id;

    public string this[string name] => _folder[name];

    public string[] Command(string duration = "forever", string speed = "30000") =>
        Tool.Watched(Folder, "--resume", "--nats", url, "--duration", duration, "--speed", speed);

    /// <summary>Waits until the broker holds this many triggers beyond those that the log holds now.</summary>
    public static async Task DeliverMoreAsync(ChildProcess run, int triggers)
    {
        string url = await run.UrlAsync();
        await Wait.UntilAsync(async () => (string)(await Web.JsonAsync($"{url}/status"))["state"]! == "running");
        long goal = (long)(await Web.JsonAsync($"{url}/status"))["triggers"]! + triggers;
        await Wait.UntilAsync(async () =>
            await Web.JsonAsync($"{url}/status") is var status
            && (long)status["triggers"]! - (long)status["nats"]!["backlog"]! >= goal);
    }

    public static Task StopAsync(ChildProcess run)
    {
        run.Send(Signal.Terminate);
        return run.SucceedAsync();
    }

    public async Task AssertDeliveredAsync(string serverUrl)
    {
        await using var connection = new NatsConnection(new NatsOpts { Url = serverUrl });
        INatsJSStream stream = await new NatsJSContext(connection).GetStreamAsync($"PEHSTREAM_{Id}");
        List<JsonNode> messages = [];
        string id = Id;
        async Task<JsonNode> ReadAsync(int sequence)
        {
            StoredMessage stored = (await stream.GetAsync(new StreamMsgGetRequest { Seq = (ulong)sequence })).Message;
            JsonNode message = JsonNode.Parse(MessagePackSerializer.ConvertToJson(stored.Data))!;
            Assert.Equal($"pehstream.{id}.H1.{message["type"]}", stored.Subject);
            return message;
        }

        foreach (int[] sequences in Enumerable.Range(1, (int)stream.Info.State.LastSeq).Chunk(64))
        {
            messages.AddRange(await Task.WhenAll(sequences.Select(ReadAsync)));
        }

        IEnumerable<JsonNode> Of(string type) => messages.Where(message => (string)message["type"]! == type);
        double liveSeconds = Runs.Findings(Folder)[^1].Checkpoint.LiveSeconds;
        Expect.EveryIdOnce(Runs.Triggers(Folder).Count, Of("trigger").Select(trigger => (long)trigger["id"]!));
        Assert.Equal(("run", "end"), ((string)messages[0]["type"]!, (string)messages[^1]["type"]!));
        Assert.Equal(liveSeconds, (double)Of("live").Last()["live_seconds"]!);
        Assert.Equal(
            liveSeconds,
            Of("live").SelectMany(live => live["segments"]!.AsArray()).Sum(pair => (double)pair![1]! - (double)pair[0]!));
    }

    public void Dispose() => _folder.Dispose();
}
