using PehStream.Core.Results;
using PehStream.Reports.Text;

namespace PehStream.Reports.Network;

/// <summary>The table of a network's most significant events.</summary>
internal static class SignificantEvents
{
    public const string Legend =
        "An event is a coincidence of triggers in the detectors under ifos. Its rank is the SNR of all but the loudest of them, "
        + "in quadrature, so a glitch in one gains nothing. The false-alarm rate is how often the whole run's time slides "
        + "reach that rank with the same detectors live, and is only a limit (<) where none does. "
        + "p_astro is the chance that a merger made the event. It compares the mergers and accidents with SNRs "
        + "like the event's own, so it need not follow the false-alarm rate.";

    private const int MostRows = 20;

    public static string Caption(RatedEvent[] events) => events.Length > MostRows
        ? $"The {MostRows} most significant of {events.Length:N0} events"
        : "Every event, the most significant first";

    /// <summary>The events must be in order of significance.</summary>
    public static Grid Table(RatedEvent[] events, string[] ifos)
    {
        List<(string, Func<RatedEvent, string>)> columns =
        [
            ("GPS time", each => $"{each.Event.TimeGps:F3}"),
            ("ifos", each => each.Event.Ifos),
            ("rank", each => Grid.Number(each.Event.Rank)),
        ];
        foreach (string ifo in ifos)
        {
            columns.Add(($"SNR {ifo}", each => Grid.Number(SnrIn(ifo, each.Event))));
        }

        columns.Add(("false-alarm rate", FalseAlarmRate));
        columns.Add(("p_astro", each => Chance(each.AstrophysicalChance)));
        return Grid.Of(events.Take(MostRows), [.. columns]);
    }

    private static double? SnrIn(string ifo, NetworkEvent found) =>
        found.Arrivals.Where(arrival => arrival.Ifo == ifo).Max(arrival => (double?)arrival.Snr);

    private static string FalseAlarmRate(RatedEvent rated)
    {
        double seconds = rated.InverseFalseAlarmSeconds;
        (string unit, double unitSeconds) = TimeUnit.Within(seconds);
        string limit = rated.IsBeyondSlides ? "< " : "";
        return $"{limit}1 in {Grid.Number(seconds / unitSeconds)} {unit}";
    }

    /// <summary>Rounding must not make a certainty of it.</summary>
    private static string Chance(double? chance) => chance switch
    {
        null => "-",
        > 0.99 => "> 0.99",
        < 0.01 => "< 0.01",
        _ => $"{chance:F2}",
    };
}
