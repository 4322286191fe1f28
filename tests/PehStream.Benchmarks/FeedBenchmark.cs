using System.Net;
using System.Net.Sockets;

namespace PehStream.Benchmarks;

/// <summary>What scraping, NATS and event-stream clients cost a run at full speed.</summary>
internal static class FeedBenchmark
{
    public static async Task RunAsync()
    {
        using var nats = new NatsServer();
        await nats.StartAsync();
        foreach ((int days, int rounds) in new[] { (120, 15), (600, 3) })
        {
            SideBySide rivals = await new SideBySide($"s for {days} days")
                .Add("scraped at 10 Hz", () => TimeAsync(days, scrapes: true))
                .Add("alone", () => TimeAsync(days, scrapes: false))
                .Add("with NATS", () => TimeAsync(days, scrapes: false, "--nats", nats.Url))
                .RunAsync(rounds);
            rivals.Ratio("scraped at 10 Hz", "alone").Ratio("with NATS", "alone");
        }

        await ManyClientsAsync();
    }

    /// <summary>The whole process, so that delivering the last trigger counts too.</summary>
    private static Task<double> TimeAsync(int days, bool scrapes, params string[] arguments) =>
        SideBySide.SecondsAsync(async () =>
        {
            using var folder = new TempFolder();
            using ChildProcess run = Tool.Start(Tool.Watched(folder.Path, ["--duration", $"{days}d", .. arguments]));
            string url = await run.UrlAsync();
            using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
            while (scrapes && await timer.WaitForNextTickAsync() && await Web.StatusAsync($"{url}/metrics") == HttpStatusCode.OK)
            {
                // Each look is a scrape.
            }

            await run.SucceedAsync();
        });

    private static async Task ManyClientsAsync()
    {
        using var folder = new TempFolder();
        using ChildProcess run = Tool.Start(Tool.Watched(folder.Path, "--duration", "200d", "--speed", "300000"));
        var url = new Uri(await run.UrlAsync());
        TcpClient[] clients = [.. Enumerable.Range(0, 100).Select(_ => new TcpClient(url.Host, url.Port))];
        Array.ForEach(clients, client =>
            client.GetStream().Write("GET /triggers HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n"u8));
        Task reading = Task.WhenAll(clients.Skip(30).Select(client => client.GetStream().CopyToAsync(Stream.Null)));
        SideBySide.Print(
            "100 clients, 30 stalled, by fifths of a minute's run", (await ResourceWatch.UntilExitAsync(run)).ByFifths());
        await reading;
        Array.ForEach(clients, client => client.Dispose());
    }
}
