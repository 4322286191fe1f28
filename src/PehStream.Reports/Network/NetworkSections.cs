using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Reports.Figures;
using PehStream.Reports.Pages;

namespace PehStream.Reports.Network;

/// <summary>The sections that a network's report has in place of one detector's figures.</summary>
internal static class NetworkSections
{
    public static void AddTo(HtmlReport report, FitResult result, Observation.OfEvents observation, Fitter fitter)
    {
        RatedEvent[] events = RatedEvent.AllOf(result, observation, fitter);
        AddDetectors(report, new NetworkLocks(observation));
        AddEvents(report, events, observation);
        if (observation.Settings.Input.HasTemplateColumns)
        {
            EventSections.AddTo(report, events, observation);
        }

        report.Section("Figures", [.. new RankFigures(result, events).All(), .. PosteriorFigures.All(result)]);
    }

    private static void AddDetectors(HtmlReport report, NetworkLocks locks) => report
        .Heading("Detectors")
        .Figures(locks.Figures())
        .Table(locks.DutyCyclesCaption, locks.DutyCycles())
        .Table("Each combination of live detectors has its own background, from time slides", locks.Backgrounds());

    private static void AddEvents(HtmlReport report, RatedEvent[] events, Observation.OfEvents observation)
    {
        report.Heading("Events");
        if (events.Length == 0)
        {
            report.Paragraphs("There are no events.");
            return;
        }

        report
            .Table(SignificantEvents.Caption(events), SignificantEvents.Table(events, observation.Settings))
            .Paragraphs(SignificantEvents.Legend(events, observation.Settings))
            .Figures(FalseAlarmFigure.Of(events, observation.LiveTime.Seconds));
    }
}
