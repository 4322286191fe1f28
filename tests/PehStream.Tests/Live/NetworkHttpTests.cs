using System.Net;
using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Live;
using PehStream.Live.Http;
using PehStream.Pipeline;

namespace PehStream.Tests.Live;

/// <summary>What a network serves, against the tables of its folder.</summary>
public sealed class NetworkHttpTests(WatchedNetwork network) : IClassFixture<WatchedNetwork>
{
    private const double DaySeconds = 86_400;

    private static readonly string[] Ifos = ["H1", "L1", "V1"];

    private readonly NetworkEvent[] _events = [.. network.Reader.ReadEvents()];

    [Fact]
    public async Task Events_come_once_and_in_order_with_their_marks_and_without_triggers()
    {
        List<Message> messages = await ReadAsync("events");

        Expect.EveryIdOnce(_events.Length, IdsOf("event", messages));
        Assert.Equal(["background", "end", "event", "live", "run"], messages.Select(each => each.Type).Distinct().Order());
        Assert.Equal(("run", "live", "end"), (messages[0].Type, messages[^2].Type, messages[^1].Type));
        Assert.All(messages, each => Assert.Equal(each.Type == "event" ? $"{each.Data["id"]}" : null, each.Id));
    }

    [Fact]
    public async Task A_client_carries_on_from_the_id_of_an_event()
    {
        long[] rest = [.. _events[20..].Select(each => each.Id)];

        Assert.Equal(rest, IdsOf("event", await ReadAsync("events?after=20")));
        Assert.Equal(rest, IdsOf("event", await ReadAsync("events?after=3", lastEventId: "20")));
        Assert.Equal(HttpStatusCode.BadRequest, await Web.StatusAsync($"{network.Url}/events?after=-1"));
    }

    [Fact]
    public async Task The_stream_of_triggers_has_everything_with_ids_only_on_triggers()
    {
        List<Message> messages = await ReadAsync("triggers");

        Expect.EveryIdOnce(network.Reader.ReadTriggers().Count(), IdsOf("trigger", messages));
        Expect.EveryIdOnce(_events.Length, IdsOf("event", messages));
        Assert.All(messages, each => Assert.Equal(each.Type == "trigger" ? $"{each.Data["id"]}" : null, each.Id));
    }

    [Fact]
    public async Task A_lone_detector_says_that_it_has_no_events()
    {
        using var folder = new TempFolder();
        using var run = new DetectorRun(new RunOptions { Folder = folder.Path });
        await using RunMonitor monitor = await RunMonitor.StartAsync(
            run, ListenAddress.Parse("127.0.0.1:0", 0)!, model: null, publisher: null, _ => { });

        using HttpResponseMessage response = await Web.Client.GetAsync(
            $"{monitor.Url}/events", HttpCompletionOption.ResponseHeadersRead);

        Assert.Equal(HttpStatusCode.NotFound, response.StatusCode);
        Assert.Contains("one detector", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task The_metrics_cover_the_whole_log()
    {
        int significant = _events.Count(each => each.FalseAlarmHz < 1 / (30 * DaySeconds));
        double coincidentSeconds = network.Reader.ReadSegments().Sum(segment => segment.Seconds);

        Assert.InRange(significant, 1, _events.Length - 1);
        Assert.Equal(significant, await MetricAsync("significant_events_total"));
        Assert.Equal(_events.Length, await MetricAsync("events_total"));
        Assert.Equal(_events.Count(each => each.IsRecord), await MetricAsync("event_records_total"));
        Assert.Equal(_events.Max(each => each.Rank), await MetricAsync("record_rank"));
        Assert.Equal(coincidentSeconds, await MetricAsync("coincident_seconds_total"));
        Assert.Equal(
            network.Reader.ReadSummary().Checkpoint.Network!.BackgroundSeconds, await MetricAsync("background_seconds_total"));
        foreach (string ifo in Ifos)
        {
            Assert.Equal(
                network.Reader.ReadTriggers().Count(trigger => trigger.Ifo == ifo),
                await MetricAsync($"detector_triggers_total{{ifo=\"{ifo}\"}}"));
            Assert.Equal(
                network.Reader.ReadSegmentsOf(ifo).Sum(segment => segment.Seconds),
                await MetricAsync($"detector_live_seconds_total{{ifo=\"{ifo}\"}}"));
        }
    }

    [Fact]
    public async Task A_scrape_names_the_detectors_has_no_model_of_triggers_and_is_all_in_the_manual()
    {
        string scrape = await Web.Client.GetStringAsync($"{network.Url}/metrics");
        string manual = await File.ReadAllTextAsync(Repository.PathOf("docs/operation.md"));

        Assert.Contains("ifo=\"H1,L1,V1\"", scrape);
        Assert.DoesNotMatch("pehstream_(peh_band_sigma|model_trigger_rate_hertz)", scrape);
        Assert.All(
            scrape.Split('\n').Where(line => line.StartsWith("# TYPE", StringComparison.Ordinal)),
            line => Assert.Contains($"`{line.Split(' ')[2]}`", manual));
    }

    [Fact]
    public void A_detector_is_in_lock_while_the_newest_sample_is_in_its_segments()
    {
        var segments = Ifos.ToDictionary(ifo => ifo, ifo => network.Reader.ReadSegmentsOf(ifo).ToArray());
        bool IsLive(string ifo, double gps) => segments[ifo].Any(segment => segment.StartGps <= gps && gps < segment.EndGps);

        Assert.Equal([0, 1, 2, 3], network.Locks.Select(each => each.Ifos.Length).Distinct().Order());
        Assert.All(network.Locks, each => Assert.Equal(Ifos.Where(ifo => IsLive(ifo, each.Gps)), each.Ifos));
    }

    [Fact]
    public async Task The_count_at_an_inverse_false_alarm_rate_is_that_of_the_catalog()
    {
        // An event in the bin of rank that holds the level may fall on either side.
        int rarer = network.Reader.ReadCatalog().Count(each => each.FalseAlarmHz <= 1 / (30 * DaySeconds));
        double expected = await MetricAsync("coincident_seconds_total") / (30 * DaySeconds);

        Assert.InRange(await MetricAsync("ifar_events{ifar=\"30d\"}"), rarer - 1, rarer + 1);
        Assert.Equal(expected, await MetricAsync("ifar_expected_events{ifar=\"30d\"}"), tolerance: 1e-9);
    }

    [Fact]
    public async Task The_running_estimate_ends_on_the_fit_of_the_folder_and_the_record_is_in_its_band()
    {
        JsonNode horizon = await Web.JsonAsync($"{network.Url}/horizon");
        Estimate mixture = network.Fitter.FitRun(network.Reader).Estimates.Single(each => each.Method == FitMethod.Mixture);
        NetworkEvent record = _events.Last(each => each.IsRecord);
        double recordSeconds =
            network.Reader.ReadSegments().Sum(segment => Math.Clamp(record.TimeGps - segment.StartGps, 0, segment.Seconds));

        Expect.Relative(mixture.R0.Median, (double)horizon["estimates"]!.AsArray()[^1]!["r0"]!, tolerance: 1e-6);
        Assert.Equal(recordSeconds, (double)horizon["network"]!["records"]!.AsArray()[^1]!["live_seconds"]!, tolerance: 1e-6);
        Assert.InRange(
            record.Rank, await MetricAsync("peh_band_rank{edge=\"low\"}"), await MetricAsync("peh_band_rank{edge=\"high\"}"));
        Assert.Empty(horizon["bands"]!.AsArray());
    }

    private static IEnumerable<long> IdsOf(string type, List<Message> messages) =>
        messages.Where(each => each.Type == type).Select(each => (long)each.Data["id"]!);

    private Task<double> MetricAsync(string name) => Web.MetricAsync(network.Url, $"pehstream_{name}");

    /// <summary>Reads the lines themselves, as a parser may hand a message the id of an earlier one.</summary>
    private async Task<List<Message>> ReadAsync(string route, string? lastEventId = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{network.Url}/{route}");
        if (lastEventId is not null)
        {
            request.Headers.Add("Last-Event-ID", lastEventId);
        }

        using HttpResponseMessage response = await Web.Client.SendAsync(request);
        List<Message> messages = [];
        string text = await response.Content.ReadAsStringAsync();
        foreach (string block in text.Split("\n\n", StringSplitOptions.RemoveEmptyEntries))
        {
            var fields = block.Split('\n').Select(line => line.Split(": ", 2)).ToDictionary(pair => pair[0], pair => pair[1]);
            messages.Add(new Message(fields["event"], fields.GetValueOrDefault("id"), JsonNode.Parse(fields["data"])!));
        }

        return messages;
    }

    private sealed record Message(string Type, string? Id, JsonNode Data);
}
