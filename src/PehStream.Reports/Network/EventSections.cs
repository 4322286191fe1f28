using PehStream.Core.Display;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Events;
using PehStream.Formats.Time;
using PehStream.Reports.Pages;
using PehStream.Reports.Text;

namespace PehStream.Reports.Network;

/// <summary>A section for each significant event in strain, with its numbers and its pictures.</summary>
internal static class EventSections
{
    private static readonly string Definition =
        $"An event is shown here if it has a rank of {EventCamera.LeastRank} or more, and either under one false alarm in "
        + "30 days or a higher rank than every event of the time slides.";

    private const string Legend =
        "Each detector's strain is whitened, and filtered to the band that holds the template. It is in standard deviations "
        + "(σ) of the noise that is left. Below it is the Q transform of the whitened strain, in which a merger sweeps upwards. "
        + "Chi-squared is near 1 for a merger, and higher for a glitch.";

    /// <summary>The events must be in order of significance.</summary>
    public static void AddTo(HtmlReport report, RatedEvent[] events, Observation.OfEvents observation)
    {
        RatedEvent[] significant = Array.FindAll(events, IsSignificant);
        RatedEvent[] shown =
            [.. significant.Where(each => observation.Pictures.ContainsKey(each.Event.Id)).Take(LoudestPictures.Most)];
        report.Heading("Significant events").Paragraphs($"{Definition} {Count(significant.Length, shown.Length)}");
        if (shown.Length > 0)
        {
            report.Paragraphs(Legend);
        }

        foreach (RatedEvent rated in shown)
        {
            NetworkEvent found = rated.Event;
            var view = EventView.Of(observation.Pictures[found.Id], found.TimeGps, observation.Settings.Search.Bank.Band);
            report
                .Subheading($"Event {found.Id}, at {TimeOf(found)}")
                .Paragraphs(Summary(rated))
                .Table("In each live detector", Arrivals(found))
                .Columns(view.Detectors.Select(detector => new PictureFigures(found.Id, view, detector).Both()));
        }
    }

    private static bool IsSignificant(RatedEvent rated) =>
        rated.Event.Rank >= EventCamera.LeastRank
        && (rated.Event.FalseAlarmHz < FalseAlarmCurve.SignificantHz || rated.IsBeyondSlides);

    private static string Count(int significant, int shown)
    {
        if (significant == 0)
        {
            return "There is none.";
        }

        string total = significant == 1 ? "There is one" : $"There are {significant:N0}";
        if (shown == 0)
        {
            return $"{total}, but only a run's log has the pictures. Make the report from the run's folder to see them.";
        }

        return shown == significant
            ? $"{total}."
            : $"{total}. These are the {shown} most significant, and the catalog table has the {significant - shown:N0} more.";
    }

    private static string TimeOf(NetworkEvent found) => GpsTime.HasDate(found.TimeGps)
        ? $"GPS {found.TimeGps:F3} ({GpsTime.ToUtcText(found.TimeGps)} UTC)"
        : $"GPS {found.TimeGps:F3}";

    private static string Summary(RatedEvent rated)
    {
        NetworkEvent found = rated.Event;
        string limit = rated.IsBeyondSlides ? ", which is an upper limit: it is louder than every event of the slides" : "";
        string template = found.Mass1Solar is null
            ? "The template is from a file of samples."
            : $"The template has masses of {Grid.Number(found.Mass1Solar)} and {Grid.Number(found.Mass2Solar)} suns as the "
                + $"detectors see them, and spins of {found.Spin1z:F2} and {found.Spin2z:F2}.";
        string injection = found.InjectionId is { } id ? $" Its times match injection {id}." : "";
        return $"Rank {Grid.Number(found.Rank)}, network SNR {Grid.Number(found.Snr)}, false-alarm rate "
            + $"{SignificantEvents.FalseAlarmRate(rated)}{limit}. {template}{injection}";
    }

    private static Grid Arrivals(NetworkEvent found)
    {
        string[] RowOf(string ifo) => found.Arrivals.Where(arrival => arrival.Ifo == ifo).ToArray() is [var peak]
            ? [ifo, Grid.Number(peak.Snr), Grid.Number(peak.Chisq), $"{1000 * (peak.TimeGps - found.TimeGps):F1}"]
            : [ifo, "no peak", "-", "-"];

        return new Grid(["detector", "SNR", "reduced chi-squared", "delay (ms)"], found.LiveIfos.Split(',').Select(RowOf));
    }
}
