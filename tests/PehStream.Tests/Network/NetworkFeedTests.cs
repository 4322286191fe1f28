using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Inference;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Tests.Network;

/// <summary>A run of three detectors with many frames, and one fitter for it.</summary>
public sealed class BusyRun : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();

    public string Path => _folder["run"];

    public RateFitter Fitter { get; } = new();

    public async Task InitializeAsync()
    {
        foreach (int minutes in Enumerable.Range(1, 12).Select(part => 5 * part))
        {
            await Runs.RunAsync(Path, [.. Networks.Busy, $"duration={minutes}m"]);
        }
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _folder.Dispose();
}

public sealed class NetworkFeedTests(BusyRun run) : IClassFixture<BusyRun>, IDisposable
{
    private readonly TempFolder _folder = new();

    private RunReader Reader => new(run.Path);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_feed_is_in_order_of_time_and_each_mark_counts_what_came_before_it()
    {
        JsonNode[] feed = [.. (await ExportAsync("triggers.jsonl")).Select(line => JsonNode.Parse(line)!)];
        JsonNode[] timed = [.. feed.Where(message => message["time"] is not null)];
        int Before(int index, string type) => feed[..index].Count(message => (string?)message["type"] == type);

        Assert.Equal(timed.OrderBy(message => (double)message["time"]!), timed);
        Assert.Equal(Reader.ReadSummary().Events, Before(feed.Length, "event"));
        Assert.All(feed.Index().Where(each => (string?)each.Item["type"] == "live"), mark =>
        {
            Assert.Equal(Before(mark.Index, "trigger"), (int)mark.Item["triggers"]!);
            Assert.Equal(Before(mark.Index, "event"), (int)mark.Item["events"]!);
        });
        Assert.Equal(
            Reader.ReadSegmentsOf("V1").Sum(segment => segment.Seconds), (double)timed[^1]["detectors"]!["V1"]!["live_seconds"]!);
    }

    [Theory]
    [InlineData("events.csv")]
    [InlineData("events.jsonl")]
    [InlineData("catalog.csv")]
    [InlineData("triggers.csv")]
    [InlineData("triggers.jsonl")]
    public async Task An_export_with_marks_gives_the_fit_of_the_folder(string name)
    {
        await ExportAsync(name);

        RateFit fit = run.Fitter.FitTable(_folder[name]);

        RateFit expected = run.Fitter.FitRun(Reader);
        Assert.Equal(expected.Estimates.Select(each => each.R0), fit.Estimates.Select(each => each.R0));
        Assert.Equal(expected.Warnings, fit.Warnings);
        Assert.Equal(
            Reader.ReadCatalog().Select(row => (double?)row.FalseAlarmHz), fit.Significances().Select(row => row.FalseAlarmHz));
    }

    [Fact]
    public async Task The_tool_fits_a_piped_export_and_gives_each_event_its_rank_and_p_astro()
    {
        Outcome outcome = await Tool.ShellAsync(
            $"pehstream export '{run.Path}' --table events --marks | pehstream fit - --json --p-astro p.csv", _folder.Path);

        RateFit expected = run.Fitter.FitRun(Reader);
        string[][] rows = [.. File.ReadLines(_folder["p.csv"]).Select(line => line.Split(','))];
        Assert.Equal(expected.Best!.R0.Median, (double)outcome.Json["best"]!["r0"]!);
        Assert.Equal(["id", "time", "snr", "far", "p_astro", "rank"], rows[0]);
        Assert.Equal(Reader.ReadEvents().Select(row => row.Rank), rows[1..].Select(row => double.Parse(row[5], null)));
    }

    [Fact]
    public async Task An_export_after_an_event_has_the_live_time_of_the_events_that_follow()
    {
        NetworkEvent[] events = [.. Reader.ReadEvents()];
        await ExportAsync("events.csv", afterId: 20);

        RateFit fit = run.Fitter.FitTable(_folder["events.csv"]);

        var live = new LiveTime(Reader.ReadSegments());
        Assert.Equal(events.Length - 20, fit.Events);
        Assert.Equal(live.Seconds - live.SecondsBefore(events[19].TimeGps), fit.LiveSeconds);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("missing"));
    }

    [Fact]
    public async Task A_follower_ends_on_the_fit_of_the_folder_and_one_that_lost_messages_leaves_out_their_time()
    {
        List<FeedMessage> feed = [];
        await Reader.FollowFeedAsync(feed.Add, default);
        RateFit Follow(params IEnumerable<FeedMessage> messages)
        {
            var collector = new FeedCollector("the feed");
            messages.ToList().ForEach(collector.Add);
            return run.Fitter.Fit(collector.Snapshot(), options: null);
        }

        int half = feed.Count / 2;
        RateFit whole = run.Fitter.FitRun(Reader);
        RateFit repeated = Follow([.. feed[..half], new FeedMessage.Break(HasLoss: false), .. feed]);
        RateFit late = Follow([new FeedMessage.Break(HasLoss: true), .. feed[half..^1], feed[0], feed[^1]]);

        Assert.Equal(whole.Best!.R0, Follow(feed).Best!.R0);
        Assert.Equal(whole.Best.R0, repeated.Best!.R0);
        Assert.Contains(late.Warnings, warning => warning.Contains("no longer holds events 1 to"));
        var kept = (Observation.OfEvents)late.Details.Observation;
        Assert.NotEmpty(kept.Events);
        Assert.Equal(Reader.ReadEvents().Where(row => kept.LiveTime.SecondsBefore(row.TimeGps) > 0), kept.Events);
    }

    [Fact]
    public async Task A_table_that_cannot_give_the_rate_is_refused_or_warned_of()
    {
        string[] marked = await ExportAsync("events.csv");
        RateFit Fit(IEnumerable<string> lines, TableOptions? options = null) =>
            run.Fitter.FitTable(_folder.Write("changed.csv", string.Join('\n', lines)), options);

        string[] triggers = await ExportAsync("triggers.csv");
        string first = marked.Single(line => line.StartsWith("1,", StringComparison.Ordinal));

        Expect.Refusal("time slides", () => Fit(marked.Where(line => !line.StartsWith('#'))));
        Expect.Refusal("time slides", () => Fit(marked.Where(line => !line.Contains("\"background\""))));
        Expect.Refusal("time slides", () => Fit(triggers.Where(line => !line.StartsWith('#')), new() { DurationSeconds = 3600 }));
        Expect.Refusal("all its events", () => Fit(marked, new() { Conditions = ["rank>6"] }));
        Expect.Refusal("more than once", () => Fit([.. marked, first]));
        Assert.Contains("1 event ids are missing", Fit(marked.Where(line => line != first)).Warnings[0]);
    }

    [Fact]
    public async Task A_mangled_export_is_read_or_refused()
    {
        string text = string.Join('\n', (await ExportAsync("events.csv")).Take(12));

        Property.ReadsOrRefuses(
            Property.Mangled(text).Cases(300), mangled => Tables.Catalogs.Read(mangled));
    }

    [FactNeeding(Need.Python)]
    public async Task The_tables_of_a_network_open_in_Astropy()
    {
        foreach (TableKind table in new[] { TableKind.Catalog, TableKind.Injections })
        {
            await using FileStream file = File.Create(_folder[$"{table}.h5"]);
            await Reader.ExportAsync(new ExportRequest(table, TableFormat.Hdf5), file, default);
        }

        string printed = await Python.RunAsync(
            "-c",
            "import sys; from astropy.table import Table; e, i = (Table.read(path) for path in sys.argv[1:]); "
                + "print(len(e), (e['snr_V1'] > 0).sum(), (i['ifo'] == 'V1').sum())",
            _folder["Catalog.h5"],
            _folder["Injections.h5"]);

        NetworkEvent[] events = [.. Reader.ReadEvents()];
        int glitches = Reader.ReadInjections().Count(row => row.Ifo == "V1");
        Assert.Equal($"{events.Length} {events.Count(row => row.Ifos.Contains("V1"))} {glitches}", printed.Trim());
    }

    /// <summary>Exports the table that a file is named for, with marks.</summary>
    private async Task<string[]> ExportAsync(string name, long afterId = 0)
    {
        var request = new ExportRequest(
            Enum.Parse<TableKind>(Path.GetFileNameWithoutExtension(name), ignoreCase: true),
            Enum.Parse<TableFormat>(Path.GetExtension(name)[1..], ignoreCase: true),
            afterId,
            HasMarks: true);
        await using (FileStream file = File.Create(_folder[name]))
        {
            await Reader.ExportAsync(request, file, default);
        }

        return await File.ReadAllLinesAsync(_folder[name]);
    }
}
