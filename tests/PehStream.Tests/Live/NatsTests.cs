using System.Text.Json.Nodes;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace PehStream.Tests.Live;

public sealed class NatsTests
{
    [FactNeeding(Need.Nats)]
    public async Task A_killed_producer_doubles_nothing_even_without_a_deduplication_window()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);
        await server.StartAsync();
        await Runs.RunAsync(run.Folder, "duration=1h");
        await using var connection = new NatsConnection(new NatsOpts { Url = server.Url });
        await new NatsJSContext(connection).CreateStreamAsync(
            new StreamConfig($"PEHSTREAM_{run.Id}", [$"pehstream.{run.Id}.>"])
            {
                DuplicateWindow = TimeSpan.FromMilliseconds(100),
            });

        foreach (string speed in new[] { "30000", "max", "30000", "max" })
        {
            using ChildProcess doomed = Tool.Start(run.Command(speed: speed));
            await NatsRun.DeliverMoreAsync(doomed, triggers: 30);
        }

        using ChildProcess last = Tool.Start(run.Command());
        await NatsRun.DeliverMoreAsync(last, triggers: 30);
        await NatsRun.StopAsync(last);
        await run.AssertDeliveredAsync(server.Url);
    }

    [FactNeeding(Need.Nats)]
    public async Task Through_a_broker_outage_the_run_goes_on_and_a_following_fit_ends_on_its_answer()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);
        await server.StartAsync();
        using ChildProcess producer = Tool.Start(run.Command());
        await NatsRun.DeliverMoreAsync(producer, triggers: 50);
        using ChildProcess follower = Tool.Start("fit", server.Url, "--follow", "--listen", "off", "--json");
        await Wait.UntilAsync(() => follower.Errors.Contains("events:", StringComparison.Ordinal));

        server.Kill();
        string url = await producer.UrlAsync();
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_nats_backlog_triggers") > 200);
        await server.StartAsync();
        await NatsRun.DeliverMoreAsync(producer, triggers: 50);
        await NatsRun.StopAsync(producer);

        await run.AssertDeliveredAsync(server.Url);
        Assert.Equal($"{await Tool.JsonAsync("fit", run.Folder)}", $"{(await follower.SucceedAsync()).Json}");
    }

    [FactNeeding(Need.Nats)]
    public async Task A_run_that_read_a_pipe_can_be_delivered_later_without_it()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);
        await server.StartAsync();
        await Tool.ShellAsync(
            "pehstream samples --duration 1h | pehstream run --input - --out run --listen off --no-fit", run[""]);

        Assert.Equal(0, (await Tool.RunAsync(run.Command(speed: "max"))).ExitCode);
        await run.AssertDeliveredAsync(server.Url);
    }

    [FactNeeding(Need.Nats)]
    public async Task A_log_that_is_cut_and_done_again_doubles_neither_triggers_nor_live_time()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);
        await server.StartAsync();
        await Tool.OutputAsync(run.Command("1d", "100000"));
        File.WriteAllBytes(run["run/log.peh"], File.ReadAllBytes(run["run/log.peh"])[..150_000]);

        await Tool.OutputAsync(run.Command("3d", "max"));

        await run.AssertDeliveredAsync(server.Url);
    }

    [FactNeeding(Need.Nats, Need.Python)]
    public async Task The_Python_consumer_misses_nothing_when_a_lost_stream_is_published_again()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);
        await server.StartAsync();
        Task ConsumeAsync() =>
            Python.RunAsync(Repository.PathOf("examples/consumer.py"), "127.0.0.1", $"{server.Port}", run.Id, run["copy"]);
        foreach (string duration in new[] { "1h", "2h", "3h" })
        {
            await Tool.OutputAsync(run.Command(duration, "max"));
        }

        await ConsumeAsync();
        await using var connection = new NatsConnection(new NatsOpts { Url = server.Url });
        await new NatsJSContext(connection).DeleteStreamAsync($"PEHSTREAM_{run.Id}");
        await Tool.OutputAsync(run.Command("9h", "max"));
        await ConsumeAsync();

        Expect.EveryIdOnce(
            Runs.Triggers(run.Folder).Count, File.ReadLines(run["copy"]).Select(line => (long)JsonNode.Parse(line)!["id"]!));
    }

    [FactNeeding(Need.Nats, Need.Python)]
    public async Task The_Python_consumer_gets_every_id_once_though_it_is_killed_and_paused()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);
        await server.StartAsync();
        using ChildProcess producer = Tool.Start(run.Command());
        await NatsRun.DeliverMoreAsync(producer, triggers: 20);
        string copy = run["copy.jsonl"];
        ChildProcess Consume() =>
            Python.Start(Repository.PathOf("examples/consumer.py"), "127.0.0.1", $"{server.Port}", run.Id, copy);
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
            Runs.Triggers(run.Folder).Select(trigger => (trigger.Id, trigger.TimeGps)),
            File.ReadLines(copy).Select(line => JsonNode.Parse(line)!).Select(row => ((long)row["id"]!, (double)row["time"]!)));
    }
}
