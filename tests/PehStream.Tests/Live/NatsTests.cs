using System.Text.Json.Nodes;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace PehStream.Tests.Live;

public sealed class NatsTests : IAsyncLifetime, IDisposable
{
    private readonly NatsServer _server = new();
    private readonly NatsRun _run;

    public NatsTests() => _run = new NatsRun(_server.Url);

    public Task InitializeAsync() => _server.StartAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _run.Dispose();
        _server.Dispose();
    }

    [FactNeeding(Need.Nats)]
    public async Task A_killed_producer_doubles_nothing_even_without_a_deduplication_window()
    {
        await Runs.RunAsync(_run.Folder, "duration=1h");
        await using var connection = new NatsConnection(new NatsOpts { Url = _server.Url });
        await new NatsJSContext(connection).CreateStreamAsync(
            new StreamConfig($"PEHSTREAM_{_run.Id}", [$"pehstream.{_run.Id}.>"])
            {
                DuplicateWindow = TimeSpan.FromMilliseconds(100),
            });

        foreach (string speed in new[] { "30000", "max", "30000", "max" })
        {
            using ChildProcess doomed = Tool.Start(_run.Command(speed: speed));
            await NatsRun.DeliverMoreAsync(doomed, triggers: 30);
        }

        using ChildProcess last = Tool.Start(_run.Command());
        await NatsRun.DeliverMoreAsync(last, triggers: 30);
        await NatsRun.StopAsync(last);
        await _run.AssertDeliveredAsync(_server.Url);
    }

    [FactNeeding(Need.Nats)]
    public async Task Through_a_broker_outage_the_run_goes_on_and_a_following_fit_ends_on_its_answer()
    {
        using ChildProcess producer = Tool.Start(_run.Command());
        await NatsRun.DeliverMoreAsync(producer, triggers: 50);
        using ChildProcess follower = Tool.Start("fit", _server.Url, "--follow", "--listen", "off", "--json");
        await Wait.UntilAsync(() => follower.Errors.Contains("events:", StringComparison.Ordinal));

        _server.Kill();
        string url = await producer.UrlAsync();
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_nats_backlog_triggers") > 200);
        await _server.StartAsync();
        await NatsRun.DeliverMoreAsync(producer, triggers: 50);
        await NatsRun.StopAsync(producer);

        await _run.AssertDeliveredAsync(_server.Url);
        Assert.Equal($"{await Tool.JsonAsync("fit", _run.Folder)}", $"{(await follower.SucceedAsync()).Json}");
    }

    [FactNeeding(Need.Nats)]
    public async Task A_resumed_run_no_longer_looks_ended_while_a_cluster_holds_its_marks_back()
    {
        // This run has reached 282 s, with a candidate that stays undecided until after 316 s.
        using var stored = new TempFolder();
        Directory.Move(Runs.Restore("killed", stored), _run.Folder);
        using (ChildProcess stopped = Tool.Start(_run.Command("20m", "0.001")))
        {
            await NatsRun.DeliverMoreAsync(stopped, triggers: 0);
            await NatsRun.StopAsync(stopped);
        }

        using ChildProcess producer = Tool.Start(_run.Command("20m", "1"));
        string url = await producer.UrlAsync();
        await using var connection = new NatsConnection(new NatsOpts { Url = _server.Url });
        INatsJSStream stream = await new NatsJSContext(connection).GetStreamAsync($"PEHSTREAM_{_run.Id}");

        await Wait.UntilAsync(async () =>
            (await stream.GetAsync(new StreamMsgGetRequest { LastBySubj = $"pehstream.{_run.Id}.H1.run" })).Message.Seq > 1);

        Assert.InRange(await Web.MetricAsync(url, "pehstream_live_seconds_total"), 282, 314);
    }

    [FactNeeding(Need.Nats)]
    public async Task A_run_that_read_a_pipe_can_be_delivered_later_without_it()
    {
        await Tool.ShellAsync(
            "pehstream samples --duration 1h | pehstream run --input - --out run --listen off --no-fit", _run[""]);

        Assert.Equal(0, (await Tool.RunAsync(_run.Command(speed: "max"))).ExitCode);
        await _run.AssertDeliveredAsync(_server.Url);
    }

    [FactNeeding(Need.Nats)]
    public async Task A_log_that_is_cut_and_done_again_doubles_neither_triggers_nor_live_time()
    {
        await Tool.OutputAsync(_run.Command("1d", "100000"));
        File.WriteAllBytes(_run["run/log.peh"], File.ReadAllBytes(_run["run/log.peh"])[..150_000]);

        await Tool.OutputAsync(_run.Command("3d", "max"));

        await _run.AssertDeliveredAsync(_server.Url);
    }

    [FactNeeding(Need.Nats, Need.Python)]
    public async Task The_Python_consumer_misses_nothing_when_a_lost_stream_is_published_again()
    {
        Task ConsumeAsync() =>
            Python.RunAsync(Repository.PathOf("examples/consumer.py"), "127.0.0.1", $"{_server.Port}", _run.Id, _run["copy"]);
        foreach (string duration in new[] { "1h", "2h", "3h" })
        {
            await Tool.OutputAsync(_run.Command(duration, "max"));
        }

        await ConsumeAsync();
        await using var connection = new NatsConnection(new NatsOpts { Url = _server.Url });
        await new NatsJSContext(connection).DeleteStreamAsync($"PEHSTREAM_{_run.Id}");
        await Tool.OutputAsync(_run.Command("9h", "max"));
        await ConsumeAsync();

        Expect.EveryIdOnce(
            Runs.Triggers(_run.Folder).Count, File.ReadLines(_run["copy"]).Select(line => (long)JsonNode.Parse(line)!["id"]!));
    }

    [FactNeeding(Need.Nats, Need.Python)]
    public async Task The_Python_consumer_gets_every_id_once_though_it_is_killed_and_paused()
    {
        using ChildProcess producer = Tool.Start(_run.Command());
        await NatsRun.DeliverMoreAsync(producer, triggers: 20);
        string copy = _run["copy.jsonl"];
        ChildProcess Consume() =>
            Python.Start(Repository.PathOf("examples/consumer.py"), "127.0.0.1", $"{_server.Port}", _run.Id, copy);
        using (Consume())
        {
            await Wait.UntilAsync(() => new FileInfo(copy) is { Exists: true, Length: > 10_000 });
        }

        using ChildProcess consumer = Consume();
        long bytes = new FileInfo(copy).Length;
        await Wait.UntilAsync(() => new FileInfo(copy).Length > bytes);
        consumer.Send(Signal.Stop);
        await NatsRun.DeliverMoreAsync(producer, triggers: 300);
        await NatsRun.StopAsync(producer);
        consumer.Send(Signal.Continue);
        await consumer.SucceedAsync();

        Assert.Equal(
            Runs.Triggers(_run.Folder).Select(trigger => (trigger.Id, trigger.TimeGps)),
            File.ReadLines(copy).Select(line => JsonNode.Parse(line)!).Select(row => ((long)row["id"]!, (double)row["time"]!)));
    }
}
