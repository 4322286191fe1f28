using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace PehStream.Tests.Live;

/// <summary>How the event stream treats clients that are idle, stalled or too many.</summary>
public sealed class EventStreamClientTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_idle_stream_sends_comments_to_keep_it_alive()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--speed", "0.001"));
        using HttpResponseMessage response = await ConnectAsync(await run.UrlAsync());
        using var reader = new StreamReader(await response.Content.ReadAsStreamAsync());

        List<string> lines = [];
        while (lines.Count < 5)
        {
            lines.Add((await reader.ReadLineAsync().WaitAsync(Wait.Deadline))!);
        }

        Assert.Equal(["event: run", "", ": keep-alive", ""], [lines[0], .. lines[2..]]);
    }

    [Fact]
    public async Task Past_the_limit_the_answer_is_503_while_no_client_is_known_to_have_stalled()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--speed", "0.001"));
        string url = await run.UrlAsync();
        HttpResponseMessage[] clients = await Task.WhenAll(Enumerable.Range(0, 128).Select(_ => ConnectAsync(url)));

        using HttpResponseMessage refused = await ConnectAsync(url);

        Assert.All(clients, response => Assert.Equal(HttpStatusCode.OK, response.StatusCode));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        Assert.NotNull(refused.Headers.RetryAfter);
        Array.ForEach(clients, response => response.Dispose());
    }

    // On the quiet stream, what the stalled clients leave unread would fit in the sockets' buffers for months.
    [Theory]
    [InlineData("3000")]
    [InlineData("0.001")]
    public async Task At_the_limit_a_stalled_client_gives_way_and_one_that_reads_does_not(string speed)
    {
        await Runs.RunAsync(_folder.Path, "duration=60s", "search.threshold=3");
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--resume", "--duration", "forever", "--speed", speed));
        string url = await run.UrlAsync();
        using HttpResponseMessage reader = await ConnectAsync(url);
        ValueTask<List<long>> reading = SseParser.Create(await reader.Content.ReadAsStreamAsync()).EnumerateAsync()
            .Where(item => item.EventType == "trigger").Select(item => (long)JsonNode.Parse(item.Data)!["id"]!).ToListAsync();
        HttpResponseMessage[] stalled = await Task.WhenAll(Enumerable.Range(1, 127).Select(_ => ConnectAsync(url)));

        await Wait.UntilAsync(async () => await Web.StatusAsync($"{url}/triggers") == HttpStatusCode.OK);

        Array.ForEach(stalled, response => response.Dispose());
        run.Send(Signal.Terminate);
        await run.SucceedAsync();
        Expect.EveryIdOnce(Runs.Triggers(_folder.Path).Count, await reading);
    }

    private static Task<HttpResponseMessage> ConnectAsync(string url) =>
        Web.Client.GetAsync($"{url}/triggers", HttpCompletionOption.ResponseHeadersRead);
}
