using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Selection;
using PehStream.Inference;
using PehStream.Pipeline;

namespace PehStream.Tests.Selection;

public sealed class FittedSelectionTests : IDisposable
{
    private const string Header =
        "run,start_gps,end_gps,years,D0,B,C,mu,sigma,a01,a11,a21,c01,c11,d11,L,gamma,delta,b1,muM,sigmaM,max_emax\n";

    /// <summary>Half of all mergers are found, at any distance that matters.</summary>
    private const string Even = "1e8,0,0,100,1,0,0,0,0,0,0,0,0,0,0,100,1,0.5\n";

    private const string Catalog = """
        name,gps,luminosity_distance,mass_1_source,mass_2_source,far
        early,1170000000,900,30,20,0.01
        middle,1250000000,2500,30,20,0.01
        late,1380000000,1500,30,20,0.01

        """;

    private static readonly FitOptions Lvk = new() { Selection = "lvk" };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_volume_times_are_those_of_an_independent_integral()
    {
        double[] expected = [0.147, 0.338, 3.92, 6.11, 7.29];

        RateFit fit = new RateFitter().FitSelected([new(1.13e9, 400), new(1.4e9, 2000)], Lvk);

        Assert.Equal(["O1", "O2", "O3", "O4a", "O4b"], fit.Selection!.Runs.Select(run => run.Name));
        Assert.All(expected.Zip(fit.Selection.Runs), each => Expect.Relative(each.First, each.Second.Gpc3Years, 0.005));
    }

    [FactNeeding(Need.PublicData)]
    public void The_built_in_figures_are_the_published_ones() => Assert.Equal(
        LvkSelection.Function.Runs, SelectionFile.Read(Repository.DataFile("catalogs/lvk_detection_fit.csv"), null).Runs);

    [Fact]
    public void A_fit_that_finds_half_of_everything_doubles_the_rate_of_a_complete_catalog()
    {
        CatalogEvent[] events = [new(1e7, 800), new(2e7, 900), new(3e7, 300), new(5e7, 500), new(6e7, 200)];
        var options = new FitOptions { MaxDistanceMpc = 1000, Models = [StarFormation.Md14] };
        string file = _folder.Write("fit.csv", $"{Header}b,31557600,63115200,1,{Even}a,0,31557600,1,{Even}");
        var fitter = new RateFitter { Overrides = ["cosmology.h0=70", "cosmology.omega_m=0.3"] };

        RateFit complete = fitter.FitDistances(events, [new(0, 63115200)], options);
        RateFit half = fitter.FitSelected(events, options with { Selection = file });

        Assert.Equal(2, half.Estimates.Count);
        Assert.All(half.Estimates, estimate => Expect.Relative(
            2 * complete.Estimates.Single(each => each.Method == estimate.Method).R0.Median, estimate.R0.Median, 0.005));
    }

    [Fact]
    public void The_runs_are_those_that_the_rows_span_before_any_condition_unless_they_are_named()
    {
        IEnumerable<(string, int)> Runs(RateFit fit) => fit.Selection!.Runs.Select(run => (run.Name, run.Observed));

        RateFit named = Fit(Catalog, Lvk with { ObservingRuns = ["o4b", "O3"] });

        Assert.Equal([("O2", 0), ("O3", 1), ("O4a", 1)], Runs(Fit(Catalog, Lvk, "gps>1.2e9")));
        Assert.Equal([("O3", 1), ("O4b", 0)], Runs(named));
        Expect.Relative((0.91101 + 0.8024184) * 31557600, named.LiveSeconds, tolerance: 1e-9);
        Assert.True(Fit(Catalog, Lvk with { ObservingRuns = ["O1"] }).Best!.IsUpperLimit);
    }

    [Fact]
    public void The_counts_are_the_best_estimate_even_if_every_event_is_a_record() => Assert.Equal(
        FitMethod.Counts,
        Fit(Catalog, Lvk with { ObservingRuns = ["O3"], Methods = [FitMethod.Records, FitMethod.Counts] }).Best!.Method);

    [Theory]
    [InlineData("population.bbh.sfr=constant", 0.3, 0.5)]
    [InlineData("population.bbh.masses=uniform", 3, 10)]
    [InlineData("population.bbh.mass1=10", 0.1, 0.5)]
    [InlineData("cosmology.h0=80", 1.03, 1.04)]
    public void A_setting_replaces_its_default(string setting, double leastRatio, double mostRatio)
    {
        CatalogEvent[] events = [new(1.25e9, 1000)];

        double changed = new RateFitter { Overrides = [setting] }.FitSelected(events, Lvk).Selection!.Gpc3Years;

        Assert.InRange(changed / new RateFitter().FitSelected(events, Lvk).Selection!.Gpc3Years, leastRatio, mostRatio);
    }

    [Theory]
    [InlineData("odd,1251000000,900,30,20,1", "", "false-alarm rate of 1 a year or more: odd.")]
    [InlineData("odd,1251000000,900,1.4,30,0.1", "", "under 3 suns, where the mass function has none: odd.")]
    [InlineData("odd,1251000000,900,130,90,0.1", "", "outside the mass function's 5.08 to 100 suns: odd.")]
    [InlineData("odd,1251000000,,30,20,0.1", "", "lack of a distance: odd.")]
    [InlineData("odd,1300000000,900,30,20,0.1", "", "outside every run of the selection: odd.")]
    [InlineData("odd,1251000000,900,30,20,0.5", "far<0.25", "which the selection may count: odd.")]
    [InlineData("odd,1251000000,900,30,20,", "far<1", "1 have no false-alarm rate")]
    [InlineData("o\u001B`d,1251000000,,30,20,0.1", "", ": o  d.")]
    public void An_event_that_only_the_fit_or_only_the_selection_counts_is_named(string row, string where, string warning) =>
        Assert.Contains(warning, Assert.Single(Fit(Catalog + row, Lvk, where).Warnings));

    [Theory]
    [InlineData("odd,1251000000,900,30,20,2", "far<1")]
    [InlineData("odd,1251000000,900,30,1.4,0.1", "mass_2_source>3")]
    [InlineData("odd,1251000000,,,,2", "")]
    public void An_event_that_neither_counts_is_no_cause_for_a_warning(string row, string where) =>
        Assert.Empty(Fit(Catalog + row, Lvk, where).Warnings);

    [Theory]
    [InlineData($"{Header}a,0,4e7,1,{Even}A,4e7,8e7,1,{Even}", "twice")]
    [InlineData($"{Header}a,0,4e7,1,{Even}b,3e7,8e7,1,{Even}", "overlap")]
    [InlineData($"{Header}a,4e7,0,1,{Even}", "does not end after it starts")]
    [InlineData($"{Header}a,0,4e7,365,{Even}", "Check the units")]
    [InlineData($"{Header},0,4e7,1,{Even}", "needs a name")]
    [InlineData($"{Header}a,0,4e7,1,1e8,0,0,100,1,0,0,0,0,0,0,0,0,0,0,100,1,50\n", "line 2: 'max_emax' is 50")]
    [InlineData($"{Header}a,1e9,2e9,1,1e8,0,0,100,1,0,0,0,0,0,0,0,0,0,-9,100,1,1\n", "outside 0 to 1")]
    [InlineData("run,D0\na,1\n", "no column B")]
    [InlineData($"{Header}a,0,4e7,1,{Even}", "No event lies in a run")]
    public void A_fit_that_cannot_be_right_is_refused(string table, string cause) =>
        Expect.Refusal(cause, () => Fit(Catalog, new FitOptions { Selection = _folder.Write("fit.csv", table) }));

    [Fact]
    public void Options_that_contradict_the_selection_are_refused()
    {
        string path = _folder.Write("catalog.csv", Catalog);
        var fitter = new RateFitter();

        Expect.Refusal("their own live time", () => fitter.FitTable(path, new TableOptions { DurationSeconds = 1e7 }, Lvk));
        Expect.Refusal("their own live time", () => fitter.FitDistances([new(1.25e9, 900)], [new(1.2e9, 1.3e9)], Lvk));
        Expect.Refusal("cannot move or cut", () => fitter.FitTable(path, new TableOptions { StartGps = 1.2e9 }, Lvk));
        Expect.Refusal("catalog of distances", () => fitter.FitTable(path, new TableOptions { AmplitudeColumn = "far" }, Lvk));
        Expect.Refusal("catalog of distances", () => fitter.FitBrightnesses([new(1, 1)], [new(0, 9)], Lvk));
        Expect.Refusal("It has O1, O2, O3, O4a, O4b", () => Fit(Catalog, Lvk with { ObservingRuns = ["O3a"] }));
        Expect.Refusal("cannot change a fitted selection", () => Fit(Catalog, Lvk with { SelectionFarPerYear = 0.25 }));
        Expect.Refusal("need a `Selection`", () => Fit(Catalog, new FitOptions { ObservingRuns = ["O3"] }));
        Expect.Refusal("is neither", () => Fit(Catalog, new FitOptions { Selection = "ligo" }));
        Expect.Refusal("give `ObservingRuns`", () => fitter.FitSelected([], Lvk));
    }

    private RateFit Fit(string catalog, FitOptions options, string where = "") => new RateFitter().FitTable(
        _folder.Write("catalog.csv", catalog), new TableOptions { Conditions = where == "" ? [] : [where] }, options);
}
