using System.Text.Json.Nodes;
using MessagePack;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using PehStream.Core.Records;

namespace PehStream.Tests.Live;

/// <summary>What readers do when the broker has lost the stream, or dropped its oldest messages.</summary>
public sealed class NatsLossTests : IAsyncLifetime, IDisposable
{
    private readonly NatsServer _server = new();
    private readonly NatsRun _run;
    private readonly NatsConnection _connection;
    private readonly NatsJSContext _jetStream;

    public NatsLossTests()
    {
        _run = new NatsRun(_server.Url);
        _connection = new NatsConnection(new NatsOpts { Url = _server.Url });
        _jetStream = new NatsJSContext(_connection);
    }

    private string Stream => $"PEHSTREAM_{_run.Id}";

    public Task InitializeAsync() => _server.StartAsync();

    public async Task DisposeAsync() => await _connection.DisposeAsync();

    public void Dispose()
    {
        _run.Dispose();
        _server.Dispose();
    }

    [FactNeeding(Need.Nats, Need.Python)]
    public async Task Readers_that_follow_a_stream_which_is_published_again_miss_nothing()
    {
        using ChildProcess follower = await FollowSlowRunAsync();
        using ChildProcess consumer = Consume();
        await Wait.UntilAsync(() => new FileInfo(_run["copy"]) is { Exists: true, Length: > 0 });
        await _jetStream.DeleteStreamAsync(Stream);

        // A log that is done again at full speed has fewer marks, so each trigger gets another sequence number.
        File.WriteAllBytes(_run["run/log.peh"], []);
        await Tool.OutputAsync(_run.Command("3d", "max"));

        Assert.Equal($"{await Tool.JsonAsync("fit", _run.Folder)}", $"{(await follower.SucceedAsync()).Json}");
        Assert.Empty((await consumer.SucceedAsync()).Errors);
        Expect.EveryIdOnce(Runs.Triggers(_run.Folder).Count, CopiedIds());
    }

    [TheoryNeeding(Need.Nats, Need.Python)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task With_a_size_limit_readers_say_what_is_gone_and_use_the_rest(bool hasEnded)
    {
        await Runs.RunAsync(_run.Folder, "duration=3d", "population.bbh.r0=2000", "search.window=20");
        await CreateStreamAsync(mostMessages: 600);
        using (ChildProcess producer = Tool.Start(_run.Command(hasEnded ? "3d" : "forever", speed: "1")))
        {
            await (hasEnded ? producer.SucceedAsync() : NatsRun.DeliverMoreAsync(producer, triggers: 0));
        }

        // Marks fall where the log happened to be flushed, so the limit alone may leave one of them first.
        await DropUntilAsync("trigger");
        using ChildProcess consumer = Consume();
        JsonNode fit = await Tool.JsonAsync("fit", _server.Url);
        await Wait.UntilAsync(() => CopiedIds().Length > 0);

        // The first trigger that is left starts the live time, so it is not counted.
        Trigger first = Runs.Triggers(_run.Folder)[(int)CopiedIds()[0] - 1];
        double endGps = first.TimeGps + (double)fit["live_seconds"]!;
        JsonNode mixture = fit["estimates"]!.AsArray().Single(each => (string)each!["method"]! == "mixture")!;
        Assert.InRange(endGps, hasEnded ? 3 * 86_400 : 2 * 86_400, (3 * 86_400) + (hasEnded ? 0 : 200));
        Assert.Equal(Runs.Triggers(_run.Folder).Count(each => each.Id > first.Id && each.TimeGps < endGps), (int)fit["events"]!);
        Expect.Near(2000, (double)mixture["r0"]!, ((double)mixture["high"]! - (double)mixture["low"]!) / 3.29);
        Assert.Contains($"triggers 1 to {first.Id - 1}", $"{fit["warnings"]}");
        await Wait.UntilAsync(() => consumer.Errors.Contains($"triggers 1 to {first.Id - 1}", StringComparison.Ordinal));
        if (hasEnded)
        {
            await consumer.SucceedAsync();
            Assert.Equal(Runs.Triggers(_run.Folder).Skip((int)first.Id - 1).Select(each => each.Id), CopiedIds());
        }
    }

    [FactNeeding(Need.Nats, Need.Python)]
    public async Task A_stream_cut_at_a_mark_is_fitted_from_there_with_every_later_trigger()
    {
        // The end of the first leg leaves a mark among the messages that the limit keeps, however fast the run is.
        await Runs.RunAsync(_run.Folder, "duration=60h", "population.bbh.r0=2000", "search.window=20");
        await CreateStreamAsync(mostMessages: 600);
        await Tool.OutputAsync(_run.Command("3d", "max"));
        JsonNode mark = await DropUntilAsync("live");

        using ChildProcess consumer = Consume();
        JsonNode fit = await Tool.JsonAsync("fit", _server.Url);

        double startGps = (double)mark["time"]!;
        long[] laterIds = [.. Runs.Triggers(_run.Folder).Where(each => each.TimeGps >= startGps).Select(each => each.Id)];
        Assert.Equal((3 * 86_400) - startGps, (double)fit["live_seconds"]!);
        Assert.Equal(laterIds.Length, (int)fit["events"]!);
        Assert.Contains($"triggers 1 to {laterIds[0] - 1}.", $"{fit["warnings"]}");
        Assert.Contains($"triggers 1 to {laterIds[0] - 1}.", (await consumer.SucceedAsync()).Errors);
        Assert.Equal(laterIds, CopiedIds());
    }

    [FactNeeding(Need.Nats)]
    public async Task A_follower_that_the_size_limit_overtakes_leaves_that_stretch_out()
    {
        using ChildProcess follower = await FollowSlowRunAsync();
        follower.Send(Signal.Stop);
        StreamConfig config = (await _jetStream.GetStreamAsync(Stream)).Info.Config;
        await _jetStream.UpdateStreamAsync(config with { MaxMsgs = 1500 });
        await Tool.OutputAsync(_run.Command("20d", "max"));

        follower.Send(Signal.Continue);

        JsonNode fit = (await follower.SucceedAsync()).Json;
        double triggersHz = Runs.Triggers(_run.Folder).Count / (20 * 86_400.0);
        Assert.Matches(@"no longer holds triggers \d\d+ to \d+", $"{fit["warnings"]}");
        Assert.InRange((int)fit["events"]!, 1400, 4000);
        Expect.Poisson(triggersHz * (double)fit["live_seconds"]!, (int)fit["events"]!);
    }

    [FactNeeding(Need.Nats)]
    public async Task A_stream_too_short_to_hold_the_settings_is_refused_with_the_remedy()
    {
        await Runs.RunAsync(_run.Folder, "duration=2h");
        await CreateStreamAsync(mostMessages: 3);
        using (ChildProcess producer = Tool.Start(_run.Command(speed: "0.001")))
        {
            await NatsRun.DeliverMoreAsync(producer, triggers: 0);
        }

        Expect.Failure(2, "no longer holds the run's description", await Tool.RunAsync("fit", _server.Url));
    }

    /// <summary>Leaves a killed run with many more marks than triggers, and a follower that has read them all.</summary>
    private async Task<ChildProcess> FollowSlowRunAsync()
    {
        using (ChildProcess producer = Tool.Start(_run.Command(speed: "1000")))
        {
            await NatsRun.DeliverMoreAsync(producer, triggers: 15);
        }

        ChildProcess follower = Tool.Start("fit", _server.Url, "--follow", "--listen", "off", "--json");
        await Wait.UntilAsync(() => follower.Errors.Contains("events:", StringComparison.Ordinal));
        return follower;
    }

    private async Task CreateStreamAsync(int mostMessages) =>
        await _jetStream.CreateStreamAsync(new StreamConfig(Stream, [$"pehstream.{_run.Id}.>"]) { MaxMsgs = mostMessages });

    /// <summary>Drops the oldest messages, up to the first of this type, and returns that one.</summary>
    private async Task<JsonNode> DropUntilAsync(string type)
    {
        INatsJSStream stream = await _jetStream.GetStreamAsync(Stream);
        var firstOfType = new StreamMsgGetRequest { Seq = 1, NextBySubj = $"pehstream.{_run.Id}.H1.{type}" };
        StoredMessage kept = (await stream.GetAsync(firstOfType)).Message;
        await stream.PurgeAsync(new StreamPurgeRequest { Seq = kept.Seq });
        return JsonNode.Parse(MessagePackSerializer.ConvertToJson(kept.Data))!;
    }

    private ChildProcess Consume() =>
        Python.Start(Repository.PathOf("examples/consumer.py"), "127.0.0.1", $"{_server.Port}", _run.Id, _run["copy"]);

    private long[] CopiedIds()
    {
        string[] wholeLines = File.Exists(_run["copy"]) ? File.ReadAllText(_run["copy"]).Split('\n')[..^1] : [];
        return Array.ConvertAll(wholeLines, line => (long)JsonNode.Parse(line)!["id"]!);
    }
}
