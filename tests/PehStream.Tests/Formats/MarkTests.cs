using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using PehStream.Core.Records;
using PehStream.Pipeline;
using PureHDF;

namespace PehStream.Tests.Formats;

/// <summary>The live marks are the denominator of a rate, so they must cover just the triggers that came with them.</summary>
public sealed class MarkTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // With a long window, a slice's trigger can peak in the slice before it.
    [Theory]
    [InlineData("search.cluster_seconds=20", "search.threshold=3.3")]
    [InlineData("search.cluster_seconds=60", "search.threshold=2")]
    [InlineData("search.window=1500", "search.threshold=1")]
    public async Task Nothing_earlier_follows_a_mark(params string[] search)
    {
        await Runs.RunAsync(new RunOptions
        {
            Folder = _folder.Path,
            Overrides = ["duration=30m", "speed=900", "detector.duty_cycle=0.8", "detector.mean_lock_hours=0.05", .. search],
        });

        JsonNode[] feed = await FeedAsync(_folder.Path);

        AssertKeepsItsPromises(feed);
        Assert.Equal(Runs.Findings(_folder.Path).Count, Of("live", feed).Length);
        Assert.Equal(Runs.Findings(_folder.Path)[^1].Checkpoint.LiveSeconds, LiveSeconds(feed));
        Expect.EveryIdOnce(Runs.Triggers(_folder.Path).Count, Of("trigger", feed).Select(each => (long)each["id"]!));
    }

    [Fact]
    public async Task The_live_time_of_an_unfinished_run_stops_at_the_candidate_that_is_still_undecided()
    {
        string run = Runs.Restore("killed", _folder);
        JsonNode[] feed = await FeedAsync(run);
        JsonNode fit = await Tool.JsonAsync("fit", run);

        await Runs.RunAsync(run, "speed=max");

        double nextGps = Runs.Triggers(run)[Of("trigger", feed).Length].TimeGps;
        AssertKeepsItsPromises(feed);
        Assert.Equal((nextGps, nextGps), ((double)feed[^1]["time"]!, (double)fit["live_seconds"]!));
    }

    [Theory]
    [InlineData("triggers", 1)]
    [InlineData("triggers", 9)]
    [InlineData("triggers", 15)]
    [InlineData("records", 9)]
    [InlineData("injections", 30)]
    public async Task After_an_id_the_live_time_starts_at_that_row(string table, int afterId)
    {
        string run = Runs.Restore("untidy", _folder);
        double startGps = table == "injections"
            ? Runs.Findings(run).SelectMany(found => found.Injections).Single(each => each.Id == afterId).TimeGps
            : Runs.Triggers(run)[afterId - 1].TimeGps;
        double seconds = Runs.Findings(run).SelectMany(found => found.Segments)
            .Sum(segment => Math.Max(0, segment.EndGps - Math.Max(segment.StartGps, startGps)));
        string[] flags = ["--table", table, "--after", $"{afterId}"];

        JsonNode[] feed = await FeedAsync(run, flags);
        await Tool.OutputAsync(["export", run, .. flags, "--out", _folder["table.hdf5"]]);

        using var hdf5 = H5File.OpenRead(_folder["table.hdf5"]);
        Assert.Equal(startGps, (double)Of("live", feed)[0]["segments"]![0]![0]!);
        Assert.Equal(seconds, LiveSeconds(feed), 1e-6);
        Assert.Equal(seconds, hdf5.Dataset(table).Attribute("live_seconds").Read<double>(), 1e-6);
    }

    [Fact]
    public async Task A_fit_of_the_triggers_after_an_id_has_their_own_live_time()
    {
        await Runs.RunAsync(_folder["run"], "duration=1d");
        List<Trigger> triggers = Runs.Triggers(_folder["run"]);

        JsonNode fit = (await Tool.ShellAsync(
            $"pehstream export run --after {triggers.Count - 20} --marks | pehstream fit - --json", _folder.Path)).Json;

        Assert.Equal((20, 86_400 - triggers[^21].TimeGps), ((int)fit["events"]!, (double)fit["live_seconds"]!));
        Assert.Empty(fit["warnings"]!.AsArray());
    }

    [Fact]
    public async Task A_new_client_starts_at_its_trigger_and_one_that_reconnects_gets_the_whole_mark_that_it_missed()
    {
        string run = Runs.Restore("untidy", _folder);
        using ChildProcess writer = Tool.Start(Tool.Watched(run, "--resume", "--duration", "1h", "--speed", "0.001"));
        string url = await writer.UrlAsync();
        async Task<double> FirstLiveGpsAsync(HttpRequestMessage request)
        {
            using HttpResponseMessage response = await Web.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            SseItem<string> mark = await SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync()
                .FirstAsync(item => item.EventType == "live");
            return (double)JsonNode.Parse(mark.Data)!["segments"]![0]![0]!;
        }

        using var fresh = new HttpRequestMessage(HttpMethod.Get, $"{url}/triggers?after=9");
        using var again = new HttpRequestMessage(HttpMethod.Get, $"{url}/triggers") { Headers = { { "Last-Event-ID", "9" } } };

        Assert.Equal(Runs.Triggers(run)[8].TimeGps, await FirstLiveGpsAsync(fresh));
        Assert.Equal(
            Runs.Findings(run).First(found => found.Checkpoint.Triggers >= 9).Segments[0].StartGps,
            await FirstLiveGpsAsync(again));
    }

    private static void AssertKeepsItsPromises(JsonNode[] feed)
    {
        Assert.True(Of("live", feed).Length > 5 && Of("trigger", feed).Length > 0);
        Assert.All(feed.Index().Where(each => (string)each.Item["type"]! == "live"), each =>
        {
            (JsonNode mark, JsonNode[] sofar) = (each.Item, feed[..(each.Index + 1)]);
            Assert.All(Of("trigger", sofar), trigger => Assert.True((double)trigger["time"]! < (double)mark["time"]!));
            Assert.All(
                Of("trigger", feed[each.Index..]), trigger => Assert.True((double)trigger["time"]! >= (double)mark["time"]!));
            Assert.Equal(
                (Of("trigger", sofar).Length, LiveSeconds(sofar)), ((int)mark["triggers"]!, (double)mark["live_seconds"]!));
        });
    }

    private static JsonNode[] Of(string type, JsonNode[] feed) =>
        Array.FindAll(feed, message => (string)message["type"]! == type);

    private static double LiveSeconds(JsonNode[] feed) =>
        Of("live", feed).SelectMany(mark => mark["segments"]!.AsArray()).Sum(pair => (double)pair![1]! - (double)pair[0]!);

    private static async Task<JsonNode[]> FeedAsync(string run, params string[] flags)
    {
        string text = await Tool.OutputAsync(["export", run, "--format", "jsonl", "--marks", .. flags]);
        return [.. text.Trim().Split('\n').Select(line => JsonNode.Parse(line)!)];
    }
}
