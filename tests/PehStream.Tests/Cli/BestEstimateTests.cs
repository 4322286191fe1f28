using System.Text.Json.Nodes;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Response;
using PehStream.Inference.Statistics;
using PehStream.Reports.Text;

namespace PehStream.Tests.Cli;

/// <summary>Every fit opens with the one result to quote, or with why there is none.</summary>
public sealed class BestEstimateTests : IDisposable
{
    private static readonly Estimate Mixture = new(FitMethod.Mixture, StarFormation.Sf2, Posterior.OfCount(300, 1), 300);
    private static readonly Estimate PaperCounts = new(FitMethod.Counts, StarFormation.Sf2, new Interval(400, 350, 450), 900);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_best_estimate_comes_first_and_the_papers_follow_for_comparison()
    {
        string[] lines = FitText.Of(FitOf(PaperCounts, Mixture)).Split('\n');

        Assert.Equal(
            "The merger rate to quote is r0 = 300 Gpc^-3 yr^-1 (90% interval 273 to 330), "
                + "by the mixture method with star formation model sf2.",
            lines[0]);
        Assert.EndsWith("with the paper's biased methods for comparison", lines[2]);
        Assert.Matches(@"^  counts +sf2 +400 +350 to 450 +900 ", lines[4]);
    }

    [Fact]
    public void An_upper_limit_is_quoted_without_a_value() => Assert.Contains(
        "r0 < 1.92 Gpc^-3 yr^-1 (95% upper limit)",
        Headline.Of(FitOf(new Estimate(FitMethod.Mixture, StarFormation.Sf2, Posterior.OfCount(0, 1), 0))));

    [Fact]
    public void An_estimate_by_the_papers_methods_alone_is_called_biased()
    {
        FitResult fit = FitOf(PaperCounts);

        Assert.StartsWith("Only the paper's methods gave a merger rate, and they are biased: r0 = 400", Headline.Of(fit));
        Assert.False(Headline.IsClean(fit));
    }

    [Fact]
    public void A_glitching_detector_puts_the_fit_in_doubt_and_points_to_a_network()
    {
        Observation.OfTriggers glitching = NoTriggers(Runs.SettingsOf("detector.glitch_rate_hz=0.01"));
        var response = new Lazy<ChainResponse>(Paper.RoughResponse);
        FitResult fit = FlagNames.In(new TriggerFitter(glitching, new FitOptions(), response).Fit());

        string[] opening = FitText.Of(fit).Split("\n\n")[0].Split('\n');

        Assert.StartsWith("This fit is in doubt", opening[0]);
        Assert.Matches("^Warning: .* --config network", opening[1]);
        Assert.False(Headline.IsClean(fit));
    }

    [Theory]
    [InlineData(false, "^Brightnesses give no r0; quote the power law by the counts method")]
    [InlineData(true, "^Strain from one detector gives no r0; quote its loudest trigger, with snr 30.0 at GPS 3000")]
    public void Without_an_r0_the_sentence_says_what_to_quote(bool isStrain, string sentence)
    {
        CatalogEvent[] events = [.. Enumerable.Range(1, 30).Select(i => new CatalogEvent(100 * i, i))];
        var settings = new Settings { Input = new InputSettings { Kind = isStrain ? InputKind.Strain : InputKind.Simulation } };
        var liveTime = new LiveTime([new Segment(0, 4000)]);
        var catalog = new Observation.OfBrightnesses(events, "snr", liveTime, settings) { AreTriggers = isStrain };

        Assert.Matches(sentence, FitText.Of(BrightnessFitter.Fit(catalog, new FitOptions())));
    }

    [Fact]
    public async Task A_run_with_too_few_events_says_so_once_and_has_a_best_of_null()
    {
        JsonNode run = await Tool.JsonAsync("run", "--duration", "1m", "--out", _folder.Path, "--listen", "off");
        string page = File.ReadAllText((string)run["report"]!);

        Assert.True(run.AsObject().TryGetPropertyValue("best", out JsonNode? best));
        Assert.Null(best);
        Assert.Contains("There is no estimate from counts, peh, combined, records, mixture: too few events.", page);
        Assert.Equal(1, page.AsSpan().Count("too few events"));
    }

    [Fact]
    public async Task The_best_in_the_json_is_a_member_of_the_estimates_and_the_report_opens_with_it()
    {
        string table = _folder.Write("events.csv", "gps,distance\n1000,900\n90000,500\n500000,700\n900000,300\n");

        JsonNode fit = await Tool.JsonAsync("report", table, "--max-distance", "1000", "--out", _folder.Path);

        Assert.Contains(fit["estimates"]!.AsArray(), each => JsonNode.DeepEquals(each, fit["best"]));
        Assert.Matches(
            $@"</h1>\s*<header class=""clean""><p>The merger rate to quote is r0 = {Grid.Number((double)fit["best"]!["r0"]!)} ",
            File.ReadAllText((string)fit["report"]!));
    }

    private static Observation.OfTriggers NoTriggers(Settings settings) =>
        new([], new LiveTime([new Segment(0, SampleClock.SecondsPerDay)]), settings);

    private static FitResult FitOf(params Estimate[] estimates)
    {
        var fit = new FitResult(NoTriggers(new Settings()), Events: 0, Records: [], "sigma");
        fit.Estimates.AddRange(estimates);
        return fit;
    }
}
