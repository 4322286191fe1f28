using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Ensembles;
using PehStream.Reports.Network;
using PehStream.Reports.Pages;
using PehStream.Reports.Text;

namespace PehStream.Tests.Cli;

/// <summary>Networks made by hand, too short for a fit, so that no test waits for a response to be measured.</summary>
public sealed class NetworkReportTests : IDisposable
{
    private static readonly Settings Network = Runs.SettingsOf("network.detectors=H1,L1,V1");
    private static readonly DetectorSet H1L1 = new(0b011);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Events_are_listed_by_their_false_alarm_rate_from_the_whole_run()
    {
        string page = await PageAsync(TwoEvents());

        // 99 slid events lie between the two ranks, in 10 years of slides.
        Assert.Contains(
            Row("150.000", "H1,L1", "12.0", "12.0", "13.0", "-", "&lt; 1 in 10.0 years", "-")
                + Row("120.000", "H1,L1", "5.00", "5.00", "6.00", "-", "1 in 36.5 days", "-"),
            page);
        Assert.Equal(["counts", "horizon", "ifar", "locks"], FigureNames());
    }

    [Fact]
    public async Task Each_detector_has_its_duty_cycle_and_each_combination_its_background()
    {
        string page = await PageAsync(TwoEvents());

        Assert.Contains(Row("H1", "5 min", "75.0%") + Row("L1", "3.33 min", "50.0%") + Row("V1", "100 s", "25.0%"), page);
        Assert.Contains(Row("H1,L1", "3.33 min", "10 y"), page);
    }

    [Fact]
    public async Task Detectors_that_were_never_live_together_get_a_report_that_says_so()
    {
        LiveSpan[] inTurn = [Span(0, 100, new DetectorSet(0b001)), Span(200, 400, new DetectorSet(0b010))];

        string page = await PageAsync(new Observation.OfEvents([], inTurn, new Background(), Network));

        Assert.Contains("There is no estimate from records, mixture: no two detectors were live together.", page);
        Assert.Equal(["locks"], FigureNames());
    }

    [Fact]
    public void The_text_speaks_of_ranks_and_coincident_time()
    {
        FitResult fit = new Fitter(Network, threads: 1).Fit(TwoEvents(), new FitOptions());
        fit.AddForecasts(new FitOptions(), (_, _) => 0.5);

        Assert.Contains("2 events in 3.33 min of coincident time in H1, L1, V1, against 10 y of background", FitText.Of(fit));
        Assert.Contains("a new record (a rank above 12.0) in the next 3.33 min of coincident time.", FitText.Of(fit));
    }

    /// <summary>The quantiles are those of scipy.stats.poisson.ppf.</summary>
    [Theory]
    [InlineData(0.04, null, null)]
    [InlineData(1.0, null, 3.0)]
    [InlineData(10.0, 5.0, 15.0)]
    [InlineData(40_000.0, 39_671.0, 40_329.0)]
    public void The_band_of_accidents_has_the_poisson_quantiles(double mean, double? low, double? high) =>
        Assert.Equal((low, high), FalseAlarmFigure.PoissonBand(mean));

    [Fact]
    public async Task Every_figure_of_an_ensemble_names_its_level()
    {
        var plan = new PlanOutline(Runs: 1, "events", "r0", [("300", 300)]);
        RunEstimate estimate = new(FitMethod.Mixture, StarFormation.Sf2, 310, 280, 340);

        await EnsembleReport.SaveAsync(new EnsembleResult(plan, [new RunResult(0, 0, 1, 9, 2, false, [estimate])]), _folder.Path);

        string[] figures = Directory.GetFiles(_folder["ensemble-figures"]);
        Assert.Equal(4, figures.Count(figure => File.ReadAllText(figure).Contains("level of events", StringComparison.Ordinal)));
    }

    private static string Row(params string[] cells) => $"<tr><td>{string.Join("</td><td>", cells)}</td></tr>\n";

    private static LiveSpan Span(double fromSeconds, double untilSeconds, DetectorSet live) =>
        new(new SampleRange(SampleClock.ToSamples(fromSeconds), SampleClock.ToSamples(untilSeconds)), live);

    private static Observation.OfEvents TwoEvents()
    {
        var background = new Background();
        background.Of(H1L1).SlidSamples = SampleClock.ToSamples(10 * SampleClock.SecondsPerYear);
        background.Of(H1L1).AddEvents(EventCell.Of(rank: 8, loudestSnr: 9, detectors: 2), count: 99);
        LiveSpan[] spans = [Span(0, 100, new DetectorSet(0b001)), Span(100, 300, H1L1), Span(300, 400, new DetectorSet(0b100))];
        return new([EventAt(120, rank: 5), EventAt(150, rank: 12)], spans, background, Network);
    }

    private static NetworkEvent EventAt(int timeGps, double rank) => new()
    {
        Id = timeGps,
        TimeGps = timeGps,
        Ifos = "H1,L1",
        LiveIfos = "H1,L1",
        Rank = rank,
        Snr = double.Hypot(rank, rank + 1),
        FalseAlarmHz = 1,
        IsRecord = true,
        Arrivals = [new Arrival("H1", timeGps, rank), new Arrival("L1", timeGps, rank + 1)],
    };

    private async Task<string> PageAsync(Observation.OfEvents observation)
    {
        var fitter = new Fitter(Network, threads: 1);
        HtmlReport report = FitReport.Of(fitter.Fit(observation, new FitOptions()), fitter, "a test");
        return await File.ReadAllTextAsync(await report.SaveAsync(_folder["report.html"]));
    }

    private IEnumerable<string?> FigureNames() =>
        Directory.GetFiles(_folder["report-figures"]).Select(Path.GetFileNameWithoutExtension).Order();
}
