using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

public sealed class RateFitterTests : IDisposable
{
    private static readonly Segment[] Year = [new(1e9, 1e9 + 3.15576e7)];
    private static readonly CatalogEvent[] Mergers =
        [.. Enumerable.Range(1, 40).Select(i => new CatalogEvent(1e9 + (7e5 * i), 100 + (i * 37 % 41 * 20), $"GW{i}"))];

    private readonly TempFolder _folder = new();
    private readonly RateFitter _fitter = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_its_export_and_its_triggers_in_memory_give_what_the_tool_prints()
    {
        await Runs.RunAsync(_folder.Path, "duration=2d", "detector.duty_cycle=0.7");
        var run = new RunReader(_folder.Path);
        await Tool.OutputAsync("export", _folder.Path, "--marks", "--out", _folder["table.csv"]);
        JsonNode printed = await Tool.JsonAsync("fit", _folder.Path, "--p-astro", _folder["chances.csv"]);

        RateFit[] fits =
        [
            _fitter.FitRun(run),
            _fitter.FitTable(_folder["table.csv"]),
            _fitter.FitTriggers(run.ReadTriggers().Reverse(), run.ReadSegments()),
        ];

        Assert.All(fits, fit =>
        {
            Assert.Equal(
                printed["estimates"]!.AsArray().Select(each => (double)each!["r0"]!),
                fit.Estimates.Select(each => each.R0.Median));
            Assert.Equal(((int)printed["events"]!, (double)printed["live_seconds"]!), (fit.Events, fit.LiveSeconds));
            Assert.Equal(FitMethod.Mixture, fit.Best!.Method);
            Assert.Equal(
                File.ReadLines(_folder["chances.csv"]).Skip(1).Select(line => Numbers.Parse(line.Split(',')[4])),
                fit.Significances().Select(each => each.AstrophysicalChance));
            Assert.Same(fits[0].Fitter.Response, fit.Fitter.Response);
        });
    }

    [Theory]
    [InlineData("seed=2", true)]
    [InlineData("population.bbh.r0=30", true)]
    [InlineData("search.threshold=5", false)]
    [InlineData("population.bbh.snr_at_200_mpc=40", false)]
    [InlineData("cosmology.h0=60", false)]
    public void A_response_is_used_again_only_for_settings_that_have_the_same(string change, bool isSame) =>
        Assert.Equal(isSame, _fitter.FitterFor(new Settings()) == _fitter.FitterFor(Runs.SettingsOf(change)));

    [Fact]
    public void Catalogs_in_memory_fit_like_their_tables_and_say_what_they_leave_out()
    {
        CatalogEvent[] shuffled = [new(5, 1, "too early"), .. Mergers.Reverse()];
        var live = new TableOptions { StartGps = Year[0].StartGps, DurationSeconds = Year[0].Seconds };
        var complete = new FitOptions { MaxDistanceMpc = 800, FitsKappa = true };
        string Table(string column) =>
            _folder.Write("a.csv", $"gps,{column}\n" + string.Concat(Mergers.Select(each => $"{each.TimeGps},{each.Value}\n")));

        RateFit distances = _fitter.FitDistances(shuffled, Year, complete);
        RateFit fluxes = _fitter.FitBrightnesses(shuffled, Year);

        RateFit distanceTable = _fitter.FitTable(Table("distance"), live, complete);
        Assert.Equal(2, distances.Estimates.Count);
        Assert.Equal(distanceTable.Estimates.Select(each => each.R0), distances.Estimates.Select(each => each.R0));
        Assert.Equal(distanceTable.KappaFit!.Value, distances.KappaFit);
        Assert.Equal(_fitter.FitTable(Table("flux"), live).PowerLaws[0].Slope, fluxes.PowerLaws[0].Slope);
        Assert.Contains("1 of the 41 events lie outside", distances.Assumptions[0]);
        Expect.Refusal("not a catalog", distances.Significances);
    }

    [Fact]
    public void Events_that_would_give_a_wrong_rate_are_refused()
    {
        Expect.Refusal("live time is empty", () => _fitter.FitDistances(Mergers, []));
        Expect.Refusal("segment from GPS 9 to 1", () => _fitter.FitDistances(Mergers, [new(9, 1)]));
        Expect.Refusal("No event lies in the live time", () => _fitter.FitDistances(Mergers, [new(0, 1)]));
        Expect.Refusal("index 40 has", () => _fitter.FitDistances([.. Mergers, new(1e9, double.NaN)], Year));
        Expect.Refusal("index 40 has", () => _fitter.FitBrightnesses([.. Mergers, new(1e9, -1)], Year));
        Expect.Refusal("index 40 repeats", () => _fitter.FitDistances([.. Mergers, Mergers[3]], Year));
    }

    [Fact]
    public void Triggers_that_would_give_a_wrong_rate_are_refused_or_warned_of()
    {
        string folder = Runs.Restore("untidy", _folder);
        var run = new RunReader(folder);
        var fitter = new RateFitter { Configuration = Path.Combine(folder, "run.json") };
        Trigger[] all = [.. run.ReadTriggers()];
        RateFit Fit(params Trigger[] triggers) => fitter.FitTriggers(triggers, run.ReadSegments());

        Assert.Empty(Fit(all).Warnings);
        Assert.StartsWith("2 trigger ids are missing", Assert.Single(Fit([all[0], .. all[3..]]).Warnings));
        Expect.Refusal("more than once", () => Fit([.. all, all[0]]));
        Expect.Refusal("several detectors", () => Fit(all[0], all[1] with { Ifo = "V1" }));
        Expect.Refusal("not a finite number", () => Fit(all[0] with { Snr = double.NaN }));
        Expect.Refusal("search.window is", () => Fit(all[0] with { WindowEndGps = all[0].WindowEndGps + 1 }));
        Expect.Refusal("cannot tell a glitch", () => fitter.FitTriggers(all, run.ReadSegments(), new() { SignalsOnly = true }));
        Expect.Refusal("brings its own settings", () => fitter.FitRun(run));
    }

    [Fact]
    public void Options_out_of_range_are_refused_by_name()
    {
        void AssertRefused(string name, FitOptions options) =>
            Expect.Refusal($"`{name}` must be", () => _fitter.FitDistances(Mergers, Year, options));

        AssertRefused("Subsets", new() { Subsets = -1 });
        AssertRefused("MaxDistanceMpc", new() { MaxDistanceMpc = double.NaN });
        AssertRefused("MinBrightness", new() { MinBrightness = 0 });
        AssertRefused("ForecastSeconds", new() { ForecastSeconds = -5 });
        AssertRefused("ForecastLevel", new() { ForecastLevel = double.PositiveInfinity });
        AssertRefused("Methods", new() { Methods = [(FitMethod)9] });
        AssertRefused("Models", new() { Models = [(StarFormation)9] });
        AssertRefused("Direction", new() { Direction = (Direction)9 });
        Expect.Refusal("`Threads` must be", () => new RateFitter { Threads = 0 }.FitDistances(Mergers, Year));
        Expect.Refusal("`DurationSeconds` must be", () => _fitter.FitTable("any", new() { DurationSeconds = 0 }));
        Expect.Refusal("`StartGps` must be", () => _fitter.FitTable("any", new() { StartGps = double.NaN }));
    }
}
