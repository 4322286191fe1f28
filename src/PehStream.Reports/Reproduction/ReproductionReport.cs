using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Inference.Methods;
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
        var report = new HtmlReport("The 2007 paper, reproduced").Paragraphs(
            $"Two streams of {Durations.Rounded(SampleClock.ToSeconds(streams[0].Samples))}, "
                + $"from the seeds {settings.Seed} and {unchecked(settings.Seed + 1)}, were simulated sample by sample. "
                + "Every number marked as ours comes from them. The paper's streams had other random numbers, "
                + "so the two can agree only within their errors.");
        report
            .Warnings(
                settings.DurationSamples == new Settings().DurationSamples
                    ? []
                    : ["The paper's numbers are for 120 days, so counts and errors are not comparable."])
            .Heading("Tables");
        foreach ((string caption, Grid grid) in comparison.Tables())
        {
            report.Table(caption, grid);
        }

        return report
            .Heading("Where we differ, and why").Paragraphs(Differences(settings, streams, fitter))
            .Heading("The model").Figures(ModelFigures.Of(settings, trials))
            .Heading("Stream 1").Figures(StreamFigures(settings, streams[0], fitter));
    }

    private static IEnumerable<string> Differences(Settings settings, SimulatedStream[] streams, Fitter fitter)
    {
        double paperSeconds = 120 * SampleClock.SecondsPerDay;
        double falseAlarms = streams.Average(stream => stream.WithFalseAlarms.Events - stream.SignalsOnly.Events);
        int AboveCut(bool isMatched) =>
            streams.Sum(stream =>
                stream.Observation.Triggers.Count(each =>
                    each.IsMatched == isMatched && each.AmplitudeSigma > PaperCurve.CutSigma));
        return
        [
            $"Injections. The paper's own rates imply {PaperValues.UniversalRateHz * paperSeconds:N0} mergers in 120 "
                + $"days and {PaperValues.RateWithin04Hz * paperSeconds:N0} within z = 0.4, "
                + "more than it lists. It draws them only to about z = 5, and we go to z = 10; "
                + "that does not explain the nearby ones, whose shortfall we cannot account for.",
            $"Triggers. We have {falseAlarms:N0} unmatched triggers to a stream. The paper does not state its window, "
                + $"so ours ({settings.Search.WindowSamples} samples) was chosen to give its count of false alarms: "
                + "that agreement is by construction.",
            "Matches. We count a trigger as matched if any injection peaks in its window, "
                + "which includes faint pulses that noise lifted over the threshold. The paper does not give its rule.",
            "Tables 1 and 6. The paper adds a noise component to its curve without giving it. Ours is a constant "
                + $"{new PaperCurve(fitter.Response, StarFormation.Sf2).NoiseSigma:F2} sigma, set so that the curve "
                + "has the chain's count of matched triggers at the amplitude cut; agreement for sf2 is therefore largely by "
                + "construction. That curve knows nothing of triggers lost at the threshold, "
                + "so we keep the cut for signals too. The fit then has fewer events than the paper's, and a wider error.",
            $"Tables 2 and 7. Above the cut our two streams have {AboveCut(isMatched: false):N0} false alarms among "
                + $"{AboveCut(isMatched: true):N0} signals, and the fit takes them for mergers. "
                + "The size of that bias depends steeply on where the cut lies in sigma, and so on the noise level, "
                + "which the paper does not state.",
            "Tables 3, 4 and 5. These rest on some twenty records, so they scatter widely from seed to seed. "
                + "Records are not independent, which makes the test's probability only a guide, "
                + "and the regression's error too small. The ensemble command measures both the bias and the true coverage.",
            "The filters. Our Wiener and band-pass filters have fixed shapes, and each is scaled to a standard score. "
                + "The paper gives neither its band nor its scaling of the norm filter.",
        ];
    }

    private static IEnumerable<Figure> StreamFigures(Settings settings, SimulatedStream stream, Fitter fitter)
    {
        var all = new TriggerFigures(stream.WithFalseAlarms, stream.Observation, fitter);
        var signals = new TriggerFigures(stream.SignalsOnly, stream.Observation, fitter);
        yield return new Figure(
            "injections",
            $"The {stream.Injected.Count:N0} injected mergers. With time, both louder and fainter ones turn up.",
            new FigureAxis("observation time (s)", IsLog: true),
            new FigureAxis("amplitude (strain)", IsLog: true)).Points(
            null,
            Figure.Palette[0],
            stream.Injected.Select(each => (each.Seconds, each.Sigma * settings.Detector.SigmaStrain)),
            size: 2);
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
}
