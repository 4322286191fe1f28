using System.Net;
using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Reports.Pages;
using static PehStream.Tests.Pictures.MadeEvents;

namespace PehStream.Tests.Pictures;

public sealed class EventReportTests : IDisposable
{
    private static readonly Settings BankRun = Runs.SettingsOf("network.detectors=H1,L1,V1") with
    {
        Input = new InputSettings { Kind = InputKind.Strain, Bank = BankKind.Placed, Templates = 1234 },
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_event_has_its_numbers_and_two_figures_for_each_live_detector()
    {
        string page = await PageAsync(Gathered(new Background().WithSlides("H1,L1,V1", days: 100, 30), Event(1, 20, "H1,L1,V1")));

        Assert.Contains("Rank 20.0, network SNR 15.0, false-alarm rate 1 in 50.0 days. ", page);
        Assert.Contains("masses of 36.0 and 29.0 suns as the detectors see them, and spins of 0.10 and -0.20.", page);
        Assert.Contains("H1 12.0 1.25 0.0 L1 9.00 - 7.0 V1 no peak - -", page);
        Assert.Matches("L1: whitened strain .* with the template over it.* V1: whitened strain .* found no peak", page);
        Assert.Equal(6, Directory.GetFiles(_folder["report-figures"], "event-1-*").Length);
        Assert.Matches(
            @"(?s)(?=.*data:image/png)(?=.*frequency \(Hz\))(?=.*energy \(noise = 1\))",
            File.ReadAllText(_folder["report-figures/event-1-V1-time-frequency.svg"]));
    }

    [Fact]
    public async Task A_short_run_shows_what_is_louder_than_every_slide_and_calls_its_rate_a_limit()
    {
        string page = await PageAsync(Gathered(new Background().WithSlides("H1,L1", days: 2, 10), Event(1, 9), Event(2, 11)));

        Assert.Equal([2], ShownIds(page));
        Assert.Contains("false-alarm rate < 1 in 2.00 days, which is an upper limit", page);
    }

    [Fact]
    public async Task A_faint_event_is_not_significant_for_want_of_slides() =>
        Assert.Contains("There is none.", await PageAsync(Gathered(new Background().WithSlides("H1,L1", days: 1), Event(1, 3))));

    [Fact]
    public async Task Thousands_of_events_leave_the_most_significant_and_a_count_of_the_others()
    {
        // The first has the lowest rank of all, but its detectors have far more slides.
        Background slides = new Background().WithSlides("H1,L1", days: 100).WithSlides("H1,L1,V1", days: 1000);
        NetworkEvent[] events =
            [Event(1, 9, "H1,L1,V1"), .. Enumerable.Range(2, 2999).Select(id => Event(id, 10 + (id * 7 % 3001)))];
        Observation.OfEvents observation = Gathered(slides, events);

        string page = await PageAsync(observation);

        Assert.Equal(25, observation.Pictures.Count);
        Assert.Equal([1, .. events.OrderByDescending(each => each.Rank).Take(23).Select(each => each.Id)], ShownIds(page));
        Assert.Contains("There are 3,000. These are the 24 most significant, and the catalog table has the 2,976 more.", page);
        Assert.InRange(new FileInfo(_folder["report.html"]).Length, 0, 4_000_000);
    }

    [Fact]
    public async Task A_table_of_events_says_where_the_pictures_are()
    {
        Observation.OfEvents run = Gathered(new Background().WithSlides("H1,L1", days: 100), Event(1, 20));

        string page = await PageAsync(run with { Pictures = new Dictionary<long, EventPicture>() });

        Assert.Contains("There is one, but only a run's log has the pictures.", page);
    }

    [Fact]
    public async Task Nothing_of_the_search_of_pulses_is_said_of_a_bank()
    {
        string page = await PageAsync(Gathered(new Background().WithSlides("H1,L1", days: 1), Event(1, 3)));

        Assert.DoesNotMatch(@"in quadrature|p_astro|search\.gate|search\.filter|emulator\.kind|bbh\.r0|glitch_rate_hz", page);
        Assert.Matches(@"Templates in the bank: 1,234\..*Its rank is no SNR.*search\.min_mass", page);
        Assert.Contains("rank (log likelihood ratio)", File.ReadAllText(_folder["report-figures/horizon.svg"]));
    }

    [Fact]
    public async Task A_run_and_the_report_of_its_folder_show_the_same_injected_merger()
    {
        await Tool.OutputAsync(
            ["run", .. LoudMerger.Arguments(_folder), "--duration", "60s", "--listen", "off", "--out", _folder["run"]]);
        await Tool.OutputAsync("report", _folder["run"], "--out", _folder["again.html"]);

        Assert.Matches(
            @"Event \d+, at GPS (39\.9|40\.0).* masses of 30\.0 and 25\.0 .* Its times match injection 1\.",
            TextOf(_folder["again.html"]));
        string[] figures = [.. Directory.GetFiles(_folder["again-figures"], "event-*").Select(file => Path.GetFileName(file))];
        Assert.Equal(4, figures.Length);
        Assert.All(figures, name => Assert.Equal(
            File.ReadAllText(_folder[$"run/report-figures/{name}"]), File.ReadAllText(_folder[$"again-figures/{name}"])));
    }

    private static Observation.OfEvents Gathered(Background slides, params NetworkEvent[] events)
    {
        var gathered = new EventGatherer();
        LiveSpan whole = new(new SampleRange(0, SampleClock.ToSamples(events[^1].TimeGps + 10)), new DetectorSet(0b011));
        gathered.Add(Findings(events) with { Background = slides, Spans = [whole] });
        return gathered.ToObservation(BankRun);
    }

    private static long[] ShownIds(string page) =>
        [.. Regex.Matches(page, @"Event (\d+), at").Select(heading => long.Parse(heading.Groups[1].Value, provider: null))];

    /// <summary>The words of a page on one line, without its drawings.</summary>
    private static string TextOf(string path) =>
        WebUtility.HtmlDecode(Regex.Replace(File.ReadAllText(path), @"(?s)(<svg.*?</svg>|<[^>]*>|\s)+", " "));

    private async Task<string> PageAsync(Observation.OfEvents observation)
    {
        var fitter = new Fitter(BankRun, threads: 1);
        HtmlReport report = FitReport.Of(fitter.Fit(observation, new FitOptions()), fitter, "a test");
        return TextOf(await report.SaveAsync(_folder["report.html"]));
    }
}
