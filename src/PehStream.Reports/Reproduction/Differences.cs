using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Inference;
using PehStream.Inference.Methods;

namespace PehStream.Reports.Reproduction;

/// <summary>The paragraphs that say where our results differ from the paper's, and why.</summary>
internal static class Differences
{
    public static IEnumerable<string> Of(Settings settings, SimulatedStream[] streams, Fitter fitter)
    {
        double paperSeconds = PaperValues.StreamDays * SampleClock.SecondsPerDay;
        double impliedMergers = PaperValues.UniversalRateHz * paperSeconds;
        double impliedNearby = PaperValues.RateWithin04Hz * paperSeconds;
        double falseAlarms = streams.Average(stream => stream.WithFalseAlarms.Events - stream.SignalsOnly.Events);
        double noiseSigma = new PaperCurve(fitter.Response, StarFormation.Sf2).NoiseSigma;
        int falseAlarmsAboveCut = CountAboveCut(streams, isMatched: false);
        int signalsAboveCut = CountAboveCut(streams, isMatched: true);
        return
        [
            $"Injections. The paper's own rates imply {impliedMergers:N0} mergers in {PaperValues.StreamDays} days "
                + $"and {impliedNearby:N0} within z = 0.4, more than it lists. "
                + "It draws them only to about z = 5, and we go to z = 10; "
                + "that does not explain the nearby ones, whose shortfall we cannot account for.",
            $"Triggers. We have {falseAlarms:N0} unmatched triggers to a stream. The paper does not state its window, "
                + $"so ours ({settings.Search.WindowSamples} samples) was chosen to give its count of false alarms: "
                + "that agreement is by construction.",
            "Matches. We count a trigger as matched if any injection peaks in its window, "
                + "which includes faint pulses that noise lifted over the threshold. The paper does not give its rule.",
            "Tables 1 and 6. The paper adds a noise component to its curve without giving it. Ours is a constant "
                + $"{noiseSigma:F2} sigma, set so that the curve "
                + "has the chain's count of matched triggers at the amplitude cut; agreement for sf2 is therefore largely by "
                + "construction. That curve knows nothing of triggers lost at the threshold, "
                + "so we keep the cut for signals too. The fit then has fewer events than the paper's, and a wider error.",
            $"Tables 2 and 7. Above the cut our two streams have {falseAlarmsAboveCut:N0} false alarms among "
                + $"{signalsAboveCut:N0} signals, and the fit takes them for mergers. "
                + "The size of that bias depends steeply on where the cut lies in sigma, and so on the noise level, "
                + "which the paper does not state.",
            "Tables 3, 4 and 5. These rest on some twenty records, so they scatter widely from seed to seed. "
                + "Records are not independent, which makes the test's probability only a guide, "
                + "and the regression's error too small. The ensemble command measures both the bias and the true coverage.",
            "The filters. Our Wiener and band-pass filters have fixed shapes, and each is scaled to a standard score. "
                + "The paper gives neither its band nor its scaling of the norm filter.",
        ];
    }

    private static int CountAboveCut(SimulatedStream[] streams, bool isMatched) =>
        streams
            .SelectMany(stream => stream.Observation.Triggers)
            .Count(trigger => trigger.IsMatched == isMatched && trigger.AmplitudeSigma > PaperCurve.CutSigma);
}
