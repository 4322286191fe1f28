using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Reports.Text;

namespace PehStream.Reports.Network;

/// <summary>The table of a network's most significant events.</summary>
internal static class SignificantEvents
{
    private const string RankOfPulses =
        "An event is a coincidence of triggers in the detectors under ifos. Its rank is the SNR of all but the loudest of them, "
        + "in quadrature, so a glitch in one gains nothing.";

    private const string RankOfTemplates =
        "An event is a coincidence of one template's peaks in the detectors under ifos. Its rank is no SNR, but the log of how "
        + "much more often mergers give such an event than noise does. The masses are the template's, in suns as the detectors "
        + "see them, and are no measurement of the source.";

    private const string RateLegend =
        "The false-alarm rate is how often the whole run's time slides reach that rank with the same detectors live, and is "
        + "only a limit (<) where none does.";

    private const string ChanceLegend =
        "p_astro is the chance that a merger made the event. It compares the mergers and accidents with SNRs "
        + "like the event's own, so it need not follow the false-alarm rate.";

    private const int MostRows = 20;

    public static string Legend(RatedEvent[] events, Settings settings)
    {
        string legend = $"{(settings.Input.HasTemplateColumns ? RankOfTemplates : RankOfPulses)} {RateLegend}";
        return ShowsChances(events, settings) ? $"{legend} {ChanceLegend}" : legend;
    }

    public static string Caption(RatedEvent[] events) => events.Length > MostRows
        ? $"The {MostRows} most significant of {events.Length:N0} events"
        : "Every event, the most significant first";

    /// <summary>The events must be in order of significance.</summary>
    public static Grid Table(RatedEvent[] events, Settings settings)
    {
        List<(string, Func<RatedEvent, string>)> columns =
        [
            ("GPS time", each => $"{each.Event.TimeGps:F3}"),
            ("ifos", each => each.Event.Ifos),
            ("rank", each => Grid.Number(each.Event.Rank)),
        ];
        foreach (string ifo in settings.Ifos)
        {
            columns.Add(($"SNR {ifo}", each => Grid.Number(SnrIn(ifo, each.Event))));
        }

        if (settings.Input.HasTemplateColumns)
        {
            columns.Add(("masses", each => Masses(each.Event)));
        }

        columns.Add(("false-alarm rate", FalseAlarmRate));
        if (ShowsChances(events, settings))
        {
            columns.Add(("p_astro", each => Chance(each.AstrophysicalChance)));
        }

        return Grid.Of(events.Take(MostRows), [.. columns]);
    }

    public static string FalseAlarmRate(RatedEvent rated)
    {
        double seconds = rated.InverseFalseAlarmSeconds;
        (string unit, double unitSeconds) = TimeUnit.Within(seconds);
        string limit = rated.IsBeyondSlides ? "< " : "";
        return $"{limit}1 in {Grid.Number(seconds / unitSeconds)} {unit}";
    }

    /// <summary>A bank's events have none unless the fit has a model of them.</summary>
    private static bool ShowsChances(RatedEvent[] events, Settings settings) =>
        !settings.Input.HasTemplateColumns || Array.Exists(events, each => each.AstrophysicalChance is not null);

    private static double? SnrIn(string ifo, NetworkEvent found) =>
        found.Arrivals.Where(arrival => arrival.Ifo == ifo).Max(arrival => (double?)arrival.Snr);

    private static string Masses(NetworkEvent found) =>
        found.Mass1Solar is null ? "-" : $"{Grid.Number(found.Mass1Solar)}, {Grid.Number(found.Mass2Solar)}";

    /// <summary>Rounding must not make a certainty of it.</summary>
    private static string Chance(double? chance) => chance switch
    {
        null => "-",
        > 0.99 => "> 0.99",
        < 0.01 => "< 0.01",
        _ => $"{chance:F2}",
    };
}
