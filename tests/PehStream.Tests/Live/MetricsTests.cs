using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PehStream.Tests.Live;

public sealed class MetricsTests : IDisposable
{
    private static readonly JsonNode[] Dashboards =
        [.. Directory.GetFiles(Repository.PathOf("grafana/dashboards")).Select(file => JsonNode.Parse(File.ReadAllText(file))!)];

    private static readonly JsonNode[] Panels = [.. Dashboards.SelectMany(dashboard => dashboard["panels"]!.AsArray())!];

    private static readonly string[] Queries =
    [
        .. Panels.SelectMany(panel => panel["targets"]!.AsArray()).Select(target => (string)target!["expr"]!),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_scrape_of_a_resumed_run_matches_the_golden_file()
    {
        await Runs.RunAsync(_folder.Path, "duration=1d");

        // At this speed the next slice is half an hour away, so the counters stand still.
        using ChildProcess run = Tool.Start(Tool.Watched(_folder.Path, "--resume", "--duration", "forever", "--speed", "0.001"));
        string url = await run.UrlAsync();
        await Wait.UntilAsync(async () => (string)(await Web.JsonAsync($"{url}/status"))["state"]! == "running");
        string scrape = await Web.Client.GetStringAsync($"{url}/metrics");

        const string Varying =
            """(?<=(run|version|runtime)=")[^"]*|(?<=^(process_|pehstream_(peh_band|model|disk|log_size))\S+ ).*""";
        Assert.Equal(
            File.ReadAllText(Repository.Fixture("metrics.txt")),
            Regex.Replace(scrape, Varying, "*", RegexOptions.Multiline));
    }

    [Fact]
    public void The_dashboards_follow_the_linters_rules()
    {
        Assert.Equal(2, Dashboards.Length);
        Assert.All(Dashboards, dashboard =>
            Assert.Equal(
                ["datasource", "job", "instance"],
                dashboard["templating"]!["list"]!.AsArray().Select(variable => (string)variable!["name"]!)));
        Assert.All(Panels, panel =>
        {
            Assert.Equal("${datasource}", (string)panel["datasource"]!["uid"]!);
            Assert.All([panel["title"], panel["description"], panel["fieldConfig"]!["defaults"]!["unit"]], text =>
                Assert.NotEmpty((string)text!));
        });
        Assert.All(Queries, query =>
        {
            Assert.DoesNotMatch("""(pehstream|process)_\w+\b(?!\{job=~"\$job", instance=~"\$instance")""", query);
            Assert.DoesNotMatch(@"\brate\([^\[]*\[(?!\$__rate_interval)", query);
            Assert.DoesNotMatch(@"(?<!(rate|increase)\()\b\w+_total", query);
        });
    }

    [FactNeeding(Need.Prometheus)]
    public async Task The_configuration_is_valid_and_the_alerts_pass_their_cases()
    {
        Outcome outcome = await Tool.ShellAsync(
            "promtool check config prometheus.yml && promtool test rules alerts.test.yml", Repository.PathOf("grafana"));

        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Errors);
    }

    [FactNeeding(Need.Prometheus)]
    public async Task A_real_Prometheus_has_data_for_every_panel_and_promtool_finds_no_fault()
    {
        using ChildProcess run = Tool.Start(Tool.Watched(_folder["run"], "--duration", "forever", "--speed", "20000"));
        using ChildProcess fit = Tool.Start("fit", _folder["run"], "--follow", "--listen", "127.0.0.1:0");
        using ChildProcess network = Tool.Start(
            Tool.Watched(_folder["network"], "--config", "network", "--duration", "forever", "--speed", "10000"));
        string[] writing = ["--config", "o4", "--set", "search.kind=none", "--speed", "1", "--frames", _folder["frames"]];
        using ChildProcess writer = Tool.Start(Tool.Watched(_folder["writer"], writing));
        string writerUrl = await writer.UrlAsync();
        using ChildProcess follower = Tool.Start(
            Tool.Watched(_folder["follower"], "--input", _folder["frames"], "--follow", "--masses", "30,30"));
        string[] urls =
            [await fit.UrlAsync(), await run.UrlAsync(), await network.UrlAsync(), writerUrl, await follower.UrlAsync()];
        string[] hosts = Array.ConvertAll(urls, url => new Uri(url).Authority);
        File.Copy(Repository.PathOf("grafana/alerts.yml"), _folder["alerts.yml"]);
        _folder.Write("prometheus.yml", File.ReadAllText(Repository.PathOf("grafana/prometheus.yml")).Replace("15s", "1s")
            .Replace("127.0.0.1:9464", string.Join("\", \"", hosts[1..])).Replace("127.0.0.1:9465", hosts[0]));
        string server = $"127.0.0.1:{Web.FreePort()}";
        using var prometheus = new ChildProcess(
            "prometheus",
            ["--config.file=prometheus.yml", "--storage.tsdb.path=data", $"--web.listen-address={server}"],
            folder: _folder.Path);
        await Wait.UntilAsync(async () => await Web.StatusAsync($"http://{server}/-/ready") == HttpStatusCode.OK);

        foreach (string query in Queries.Append("pehstream:expected_triggers:delta6h > 0"))
        {
            string filled = Regex
                .Replace(query, @"\$(job|instance)", ".+")
                .Replace("$__rate_interval", "1m")
                .Replace("$__range", "1h");
            async Task<bool> HasDataAsync() =>
                (await Web.JsonAsync($"http://{server}/api/v1/query?query={Uri.EscapeDataString(filled)}"))["data"]!["result"]!
                    .AsArray()
                    .Any(series => (string)series!["value"]![1]! != "NaN");
            await Wait.UntilAsync(HasDataAsync, query);
        }

        foreach (string url in urls)
        {
            _folder.Write("scrape.txt", await Web.Client.GetStringAsync($"{url}/metrics"));
            Assert.Equal(new Outcome(0, "", ""), await Tool.ShellAsync("promtool check metrics <scrape.txt", _folder.Path));
        }
    }
}
