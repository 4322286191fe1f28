using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Reports.Figures;
using PehStream.Reports.Pages;
using PehStream.Reports.Text;

namespace PehStream.Reports.Reproduction;

/// <summary>The page that sets the paper's tables and figures beside ours.</summary>
internal static class ReproductionReport
{
    public const string FileName = "reproduction.html";

    public static HtmlReport Of(
        Settings settings, SimulatedStream[] streams, Comparison comparison, FilterTrials trials, Fitter fitter)
    {
        HtmlReport report = new HtmlReport("The 2007 paper, reproduced")
            .Paragraphs(Introduction(settings, streams[0]))
            .Warnings(Warnings(settings))
            .Heading("Tables");
        foreach ((string caption, Grid grid) in comparison.Tables())
        {
            report.Table(caption, grid);
        }

        return report
            .Heading("Where we differ, and why").Paragraphs(Differences.Of(settings, streams, fitter))
            .Heading("The model").Figures(ModelFigures.Of(settings, trials))
            .Heading("Stream 1").Figures(StreamFigures(settings, streams[0], fitter));
    }

    private static string Introduction(Settings settings, SimulatedStream stream) =>
        $"Two streams of {Durations.Rounded(SampleClock.ToSeconds(stream.Samples))}, "
            + $"from the seeds {settings.Seed} and {unchecked(settings.Seed + 1)}, were simulated sample by sample. "
            + "Every number marked as ours comes from them. The paper's streams had other random numbers, "
            + "so the two can agree only within their errors.";

    private static IEnumerable<string> Warnings(Settings settings)
    {
        var paperSettings = new Settings();
        if (settings.DurationSamples != paperSettings.DurationSamples)
        {
            yield return $"The paper's numbers are for {PaperValues.StreamDays} days, so counts and errors are not comparable.";
        }
    }

    private static IEnumerable<Figure> StreamFigures(Settings settings, SimulatedStream stream, Fitter fitter)
    {
        var all = new TriggerFigures(stream.WithFalseAlarms, stream.Observation, fitter);
        var signals = new TriggerFigures(stream.SignalsOnly, stream.Observation, fitter);
        yield return Injections(settings, stream);
        yield return all.OverTime();
        yield return all.RecordsInBands(settings.Populations[0].R0);
        foreach ((string label, TriggerFigures figures) in new[] { ("signals only", signals), ("with false alarms", all) })
        {
            yield return figures.Counts().Labelled(label);
            if (figures.Fitted(FitMethod.Peh) is { } fit)
            {
                yield return figures.PehFit(fit).Labelled(label);
            }
        }
    }

    private static Figure Injections(Settings settings, SimulatedStream stream)
    {
        var figure = new Figure(
            "injections",
            $"The {stream.Injected.Count:N0} injected mergers. With time, both louder and fainter ones turn up.",
            new FigureAxis("observation time (s)", IsLog: true),
            new FigureAxis("amplitude (strain)", IsLog: true));
        IEnumerable<(double Seconds, double Strain)> injections =
            stream.Injected.Select(each => (each.Seconds, each.Sigma * settings.Detector.SigmaStrain));
        return figure.Points(title: null, Figure.Palette[0], injections, size: 2);
    }
}
