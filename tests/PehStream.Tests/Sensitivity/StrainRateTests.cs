using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Strain;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Tests.Sensitivity;

/// <summary>The merger rate of whole searches of strain.</summary>
public sealed class StrainRateTests : IDisposable
{
    private static readonly string[] HeavyBank = ["search.min_mass=25", "search.max_mass=90", "search.max_spin=0"];

    private static readonly string[] HeavyPairs =
        ["population.bbh.masses=uniform", "population.bbh.min_mass=25", "population.bbh.max_mass=40"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Frames_alone_give_the_rate_that_they_were_written_at()
    {
        const double InjectedR0 = 800;
        string[] sky =
            [.. HeavyPairs, $"population.bbh.r0={InjectedR0}", "detector.glitch_rate_hz=0.015", "emulator.rate_hz=1024"];
        RunOptions writer = Streams.Writer(_folder, "writer", 8 * 3600, sky) with { FrameSeconds = 256 };
        await Runs.RunAsync(writer);
        await Runs.RunAsync(new RunOptions
        {
            Folder = _folder["search"],
            InputFiles = Directory.GetFiles(writer.FramesFolder!, "*.gwf", SearchOption.AllDirectories),
            Overrides = [.. HeavyBank, .. HeavyPairs],
        });

        RateFit fit = Fit("search", new FitOptions { Models = [StarFormation.Md14] });

        Assert.Equal([FitMethod.Records, FitMethod.Mixture], fit.Estimates.Select(each => each.Method));
        Assert.All(fit.Estimates, each => Expect.Near(0, Math.Log(each.R0.Median / InjectedR0), LogError(each)));
        Assert.InRange(LogError(fit.Best!), 0.03, 0.1);
        Assert.Empty(fit.Warnings);
        Assert.All(
            fit.Significances().Where(each => each.Rank > 15), each => Assert.InRange(each.AstrophysicalChance!.Value, 0.99, 1));
        Assert.InRange(fit.Significances().MinBy(each => each.Rank)!.AstrophysicalChance!.Value, 0.01, 0.6);
    }

    [Fact]
    public async Task The_injections_change_no_table_and_without_them_there_is_no_rate()
    {
        await Runs.RunAsync(Emulated("on", "1h"));
        await Runs.RunAsync(Emulated("off", "1h", "search.sensitivity=false"));

        Assert.Equal(await Runs.TablesAsync(_folder["on"]), await Runs.TablesAsync(_folder["off"]));
        Assert.NotNull(Fit("on").Best);
        Assert.Null(Fit("off").Best);
        Assert.Contains("There is no r0: search.sensitivity was false", await Tool.OutputAsync("fit", _folder["off"]));
    }

    [Fact]
    public async Task Glitches_spoil_the_injections_that_they_fall_on()
    {
        await Runs.RunAsync(Emulated("clean", "2h", "population.bbh.r0=0"));
        await Runs.RunAsync(
            Emulated("glitchy", "2h", "population.bbh.r0=0", "detector.glitch_rate_hz=0.3", "detector.glitch_min_snr=20"));

        // Both have the same noise, and mostly the same injections.
        (double, float) Identity(FoundInjection each) => (each.TimeGps, each.HeavierSolar);
        double[] ratios =
        [
            .. Found("clean")
                .Where(each => each.Rank > 15)
                .Join(Found("glitchy"), Identity, Identity, (clean, glitchy) => (double)glitchy.Rank / clean.Rank),
        ];
        Assert.InRange(ratios.Median(), 0.9, 1.1);
        Assert.InRange(ratios.Min(), 0, 0.6);
    }

    [Fact]
    public async Task A_follower_an_export_and_the_live_page_have_the_folders_rate()
    {
        string[] flags = ["--config", "o4", .. Networks.AsFlags(Emulated("run", "1h").Overrides)];
        await Tool.OutputAsync(Tool.Quiet(_folder["run"], flags));
        await Tool.OutputAsync("export", _folder["run"], "--table", "events", "--marks", "--out", _folder["events.csv"]);
        double r0 = Fit("run").Best!.R0.Median;

        var feed = new FeedCollector("the feed");
        await new RunReader(_folder["run"]).FollowFeedAsync(feed.Add, default);
        Assert.Equal(r0, new RateFitter().FitOfRun(feed.Snapshot(), null).Best!.R0.Median);
        Assert.Equal(r0, (double)(await Tool.JsonAsync("fit", _folder["events.csv"]))["best"]!["r0"]!);

        // Its tally comes from the log, and one more second at real time is a long wait.
        using ChildProcess resumed =
            Tool.Start(Tool.Watched(_folder["run"], "--resume", "--duration", "forever", "--speed", "0.01"));
        string url = await resumed.UrlAsync();
        async Task<JsonNode?> LatestAsync() => (await Web.JsonAsync($"{url}/horizon"))["estimates"]!.AsArray().LastOrDefault();
        await Wait.UntilAsync(async () => (double?)(await LatestAsync())?["live_seconds"] > 3590);
        Expect.Relative(r0, (double)(await LatestAsync())!["r0"]!, 1e-6);
    }

    [Fact]
    public async Task Another_population_needs_only_new_weights()
    {
        string[] narrow = ["population.bbh.min_mass=30", "population.bbh.sfr=constant"];
        await Runs.RunAsync(Emulated("wide", "4h", "population.bbh.r0=0"));
        await Runs.RunAsync(Emulated("narrow", "4h", ["population.bbh.r0=0", "seed=5", .. narrow]));

        JsonNode fit = await Tool.JsonAsync(["fit", _folder["wide"], .. Networks.AsFlags(narrow)]);

        (double weighed, double error) =
            ((double)fit["sensitivity"]!["vt"]!, (double)fit["sensitivity"]!["vt_error"]!);
        SensitivitySummary own = Fit("narrow").Details.Sensitivity!;
        Expect.Near(0, Math.Log(weighed / own.VolumeTimeGpc3Years), double.Hypot(error / weighed, own.RelativeError));
        double density = 2 / Math.Pow(40 - 30, 2);
        IEnumerable<FoundInjection> within = Found("wide").Where(each => each is { LighterSolar: >= 30, HeavierSolar: <= 40 });
        Expect.Relative(density * within.Sum(each => (double)each.Weight), weighed, 1e-6);
        Assert.Equal("uniform from 30 to 40 suns", (string?)fit["sensitivity"]!["masses"]);
    }

    [Fact]
    public async Task Masses_that_few_injections_had_are_too_little_data_and_not_a_low_volume_time()
    {
        await Runs.RunAsync(Emulated("run", "40m"));

        RateFit wider = new RateFitter { Overrides = ["population.bbh.min_mass=5"] }.FitRun(new RunReader(_folder["run"]));

        Assert.NotNull(Fit("run").Best);
        Assert.Null(wider.Best);
        Assert.EndsWith("or search it again with these masses", wider.Skipped[0].Reason);
    }

    [Fact]
    public async Task A_run_whose_description_lacks_the_switch_has_no_injections_in_its_log()
    {
        await Runs.RunAsync(Emulated("run", "5m", "search.sensitivity=false"));
        string tables = await Runs.TablesAsync(_folder["run"]);
        JsonNode description = JsonNode.Parse(File.ReadAllText(_folder["run/run.json"]))!;

        Assert.True(description["configuration"]!["search"]!.AsObject().Remove("sensitivity"));
        File.WriteAllText(_folder["run/run.json"], description.ToJsonString());

        Assert.Equal(tables, await Runs.TablesAsync(_folder["run"]));
    }

    [Theory]
    [InlineData("population.bbh.max_mass=200", "have masses only from 5 to 100 suns")]
    [InlineData("population.bbh.masses=fixed", "cannot be weighed for fixed ones")]
    [InlineData("population.bbh.max_spin=0", "cannot be weighed for another max_spin")]
    [InlineData("population.bbh.max_redshift=20", "reach only to a redshift of 10")]
    [InlineData("cosmology.h0=50", "A run brings its own settings")]
    public async Task A_population_that_the_injections_cannot_stand_for_is_refused(string setting, string cause)
    {
        await Runs.RunAsync(Emulated("run", "60s"));

        Expect.Refusal(cause, () => new RateFitter { Overrides = [setting] }.FitRun(new RunReader(_folder["run"])));
    }

    [Fact]
    public async Task Seconds_of_strain_are_too_little_data_however_loud_their_event()
    {
        JsonNode run = await Tool.JsonAsync(
            ["run", .. LoudMerger.Arguments(_folder), "--duration", "60s", "--listen", "off", "--out", _folder["run"]]);

        Assert.Equal(1, (int)run["events"]!);
        Assert.Null(run["best"]);
        Assert.StartsWith("There is no r0: too little data.", await Tool.OutputAsync("fit", _folder["run"]));
    }

    private static double LogError(Estimate estimate) => Math.Log(estimate.R0.High / estimate.R0.Median) / 1.645;

    private FoundInjection[] Found(string name) =>
        [.. Runs.Findings(_folder[name]).SelectMany(each => each.Network!.FoundInjections)];

    private RateFit Fit(string name, FitOptions? options = null) =>
        new RateFitter().FitRun(new RunReader(_folder[name]), options);

    private RunOptions Emulated(string name, string duration, params string[] overrides) => new()
    {
        Folder = _folder[name],
        Configuration = "o4",
        Overrides =
        [
            $"duration={duration}", "emulator.rate_hz=1024", "detector.duty_cycle=1", "detector.glitch_rate_hz=0",
            "population.bbh.r0=800", .. HeavyBank, .. HeavyPairs, .. overrides,
        ],
    };
}
