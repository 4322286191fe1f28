using System.Net;
using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using PehStream.Live.Http;

namespace PehStream.Tests.Live;

public sealed class HttpTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Health_fails_while_the_input_stalls_and_recovers_with_it()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--input", "-"));
        string url = await run.UrlAsync();
        Assert.Equal(HttpStatusCode.OK, await Web.StatusAsync($"{url}/healthz"));

        await Wait.UntilAsync(async () => await Web.StatusAsync($"{url}/healthz") == HttpStatusCode.ServiceUnavailable);
        Assert.Equal("stalled", (string)(await Web.JsonAsync($"{url}/status"))["state"]!);

        run.Process.StandardInput.BaseStream.Write(new byte[4 * 5000]);
        run.Process.StandardInput.Flush();
        await Wait.UntilAsync(async () => await Web.StatusAsync($"{url}/healthz") == HttpStatusCode.OK);

        // What was read from the pipe cannot be read again, so a stop searches all of it.
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_samples_total") == 4096);
        run.Send(Signal.Terminate);
        await run.SucceedAsync();
        Assert.Equal(5000, Runs.Findings(_folder.Path)[^1].Checkpoint.Total.Sample);
    }

    [Fact]
    public async Task After_a_pause_the_lag_is_reported_and_made_up()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--config", "live"));
        string url = await run.UrlAsync();
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_samples_total") > 0);
        run.Send(Signal.Stop);
        await Task.Delay(TimeSpan.FromSeconds(8));
        run.Send(Signal.Continue);

        await Wait.UntilAsync(() => run.Errors.Contains("has caught up", StringComparison.Ordinal));
        Assert.True(await Web.MetricAsync(url, "pehstream_max_lag_seconds") > 5);
    }

    [Fact]
    public async Task The_server_is_read_only_and_a_port_that_was_asked_for_is_never_swapped()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(_folder["run"], "--config", "live"));
        string url = await run.UrlAsync();

        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await Web.Client.PostAsync($"{url}/status", null)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, await Web.StatusAsync($"{url}/run.json"));
        Assert.Equal(HttpStatusCode.BadRequest, await Web.StatusAsync($"{url}/triggers?after=-1"));
        Expect.Failure(
            1, "Cannot listen", await Tool.RunAsync("run", "--out", _folder["other"], "--listen", new Uri(url).Authority));
    }

    [Fact]
    public async Task A_default_port_that_is_taken_gives_way_to_a_free_one()
    {
        using var squatter = new TcpListener(IPAddress.Loopback, 0);
        squatter.Start();
        List<string> notices = [];

        await using HttpServer server = await HttpServer.StartAsync(
            new ListenAddress((IPEndPoint)squatter.LocalEndpoint, IsDefault: true),
            new PehStream.Live.FitMonitor().Routes,
            notices.Add);

        Assert.Contains(server.Url, Assert.Single(notices));
        Assert.Equal(HttpStatusCode.OK, await Web.StatusAsync($"{server.Url}/healthz"));
    }

    [Fact]
    public async Task Events_come_once_and_in_order_across_reconnections_and_a_killed_run()
    {
        string[] command = Tool.Watched(_folder.Path, "--resume", "--duration", "forever", "--speed", "30000");
        List<long> ids = [];
        using (ChildProcess killed = Tool.Start(command))
        {
            await ReadAsync(await killed.UrlAsync(), ids, item => item.EventId == "50");
            await ReadAsync(await killed.UrlAsync(), ids, item => item.EventId == "120");
        }

        using ChildProcess run = Tool.Start(command);
        List<SseItem<string>> last = await ReadAsync(await run.UrlAsync(), ids, item =>
        {
            run.Send(item is { EventType: "trigger", EventId: "400" } ? Signal.Terminate : Signal.None);
            return false;
        });

        Expect.EveryIdOnce(Runs.Triggers(_folder.Path).Count, ids);
        Assert.Equal(("run", "live", "end"), (last[0].EventType, last[^2].EventType, last[^1].EventType));
    }

    [Fact]
    public async Task Stalled_clients_hold_nothing_back_and_miss_nothing()
    {
        using ChildProcess run = Tool.Start(
            Tool.Watched(_folder.Path, "--duration", "forever", "--speed", "3000", "--set", "search.threshold=3"));
        string url = await run.UrlAsync();
        HttpResponseMessage[] stalled = await Task.WhenAll(Enumerable.Range(0, EventStreams.MaxClients)
            .Select(_ => Web.Client.GetAsync($"{url}/triggers", HttpCompletionOption.ResponseHeadersRead)));
        double before = await Web.MetricAsync(url, "pehstream_triggers_total");

        Assert.All(stalled, response => Assert.Equal(HttpStatusCode.OK, response.StatusCode));
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_triggers_total") > before + 2000);

        SseItem<string>[] late = await SseParser.Create(await stalled[0].Content.ReadAsStreamAsync()).EnumerateAsync()
            .Where(item => item.EventType == "trigger").Take(2000).ToArrayAsync();
        Expect.EveryIdOnce(2000, late.Select(item => (long)JsonNode.Parse(item.Data)!["id"]!));

        Array.ForEach(stalled, response => response.Dispose());
        await Wait.UntilAsync(async () => await Web.MetricAsync(url, "pehstream_event_stream_clients") == 0);
    }

    private static async Task<List<SseItem<string>>> ReadAsync(string url, List<long> ids, Func<SseItem<string>, bool> isEnough)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{url}/triggers")
        {
            Headers = { { "Last-Event-ID", $"{ids.LastOrDefault()}" } },
        };
        using HttpResponseMessage response = await Web.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        List<SseItem<string>> items = [];
        await foreach (SseItem<string> item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync())
        {
            items.Add(item);
            ids.AddRange(item.EventType == "trigger" ? [(long)JsonNode.Parse(item.Data)!["id"]!] : []);
            if (isEnough(item))
            {
                break;
            }
        }

        return items;
    }
}
