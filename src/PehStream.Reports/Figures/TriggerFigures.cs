using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Inference.Response;

namespace PehStream.Reports.Figures;

/// <summary>
/// The figures of a fit to the chain's triggers. Without an estimate there is no model to draw, and they show the data alone.
/// </summary>
internal sealed class TriggerFigures(FitResult result, Observation.OfTriggers observation, Fitter fitter)
{
    private const string AmplitudeTitle = "amplitude (sigma)";

    private readonly Estimate? _best = result.Best;
    private readonly ObservedTrigger[] _triggers = [.. observation.Triggers.Where(each => each.IsMatched || !result.SignalsOnly)];

    private double LiveSeconds => observation.LiveTime.Seconds;

    private double LoudestSigma => Math.Max(6, result.Records is [.., var last] ? last.Value : 0);

    public IEnumerable<Figure> All() =>
    [
        OverTime(), RecordsInBands(_best?.R0.Median), Counts(),
        .. _best is null ? Array.Empty<Figure>() : [SnrCounts(_best)],
        .. Fitted(FitMethod.Peh) is { } peh ? [PehFit(peh)] : Array.Empty<Figure>(),
    ];

    public Figure OverTime()
    {
        IEnumerable<(double, double)> Of(bool isMatched) =>
            _triggers
                .Where(each => each.IsMatched == isMatched)
                .Select(each => (observation.LiveTime.DaysBefore(each.TimeGps), each.AmplitudeSigma));
        return new Figure(
            "triggers",
            "The triggers over time. Where points would cover each other, one is drawn.",
            new FigureAxis("live time (days)", Min: 0),
            new FigureAxis(AmplitudeTitle, IsLog: true))
            .Points(observation.HasLabels ? "false alarms" : "triggers", Figure.Faint, Of(isMatched: false), size: 2)
            .Points("matched to an injection", Figure.Palette[0], Of(isMatched: true), size: 2)
            .Points(
                "records",
                Figure.Palette[1],
                result.Records.Select(each => (observation.LiveTime.DaysBefore(each.TimeGps), each.Value)));
    }

    public Figure RecordsInBands(double? r0)
    {
        FigureAxis time = EventFigures.TimeAxis(result);
        ExpectedHorizon? model =
            r0 is null || _best is null
                ? null
                : new ExpectedHorizon(Signal(_best.Model).ByAmplitude, Noise.ByAmplitude, r0.Value);
        var figure = new Figure(
            "horizon",
            "The probability event horizon: the loudest trigger so far."
                + (
                    model is null
                        ? ""
                        : $" The bands hold it 90% of the time at r0 = {r0:G3}. The dashed line is the paper's noise "
                            + "horizon: the 95% limit on every single sample, searched or not."),
            time,
            new FigureAxis(AmplitudeTitle, IsLog: true, 1.5, 1.3 * Math.Max(LoudestSigma, model?.Combined(time.Max).High ?? 0)));
        if (model is not null)
        {
            double[] seconds = Figure.LogSteps(time.Min, time.Max);
            figure
                .Band("sources", Figure.Palette[2], seconds, model.Sources)
                .Band("noise", Figure.Palette[3], seconds, model.Noise)
                .Band("combined", Figure.Palette[0], seconds, model.Combined)
                .Line(
                    "any noise sample",
                    Figure.Faint,
                    seconds.Select(t => (t, ExpectedHorizon.Band(Horizon.NoiseSamplesLouderThanHz, t).High ?? 0)),
                    isDashed: true);
        }

        return figure.WithRecords(result);
    }

    public Figure Counts()
    {
        var figure = new Figure(
            "counts",
            "log N against log A: the number of triggers above each amplitude, with the fits. "
                + "The paper's curve starts at its cut, log A = -21.55.",
            new FigureAxis(AmplitudeTitle, IsLog: true, 1.5, 1.3 * LoudestSigma),
            new FigureAxis("triggers above it (count)", IsLog: true, 0.5, 2 * Math.Max(5, _triggers.Length)));
        figure.Points(
            "triggers",
            Figure.Faint,
            EventFigures.Ranks(_triggers.Select(each => each.AmplitudeSigma).OrderDescending()),
            size: 3);
        foreach (Estimate fit in result.Estimates.Where(each => each.Model == _best?.Model && each.Posterior is not null))
        {
            Spectrum signal = Signal(fit.Model).ByAmplitude, noise = Noise.ByAmplitude;
            figure.Line(
                Names.Of(fit.Method),
                EventFigures.ColorOf(fit.Method),
                Figure
                    .LogSteps(1.5, 1.3 * LoudestSigma)
                    .Select(a => (a, LiveSeconds * ((fit.R0.Median * signal.AboveHz(a)) + noise.AboveHz(a)))));
        }

        foreach ((int index, Estimate fit) in result.Estimates.Where(each => each.Method == FitMethod.Counts).Index())
        {
            var curve = new PaperCurve(fitter.Response, fit.Model);
            figure.Line(
                $"counts, {Names.Of(fit.Model)}",
                Figure.Palette[(index + 2) % Figure.Palette.Length],
                Figure
                    .LogSteps(PaperCurve.CutSigma, 1.3 * LoudestSigma)
                    .Select(a => (a, LiveSeconds * fit.R0.Median * curve.LouderThanHz(a))),
                isDashed: true);
        }

        return figure;
    }

    public Figure PehFit(Estimate fit)
    {
        var curve = new PaperCurve(fitter.Response, fit.Model);
        TimedEvent[] events = TimedEvent.Of(_triggers, observation.LiveTime);
        double[] seconds = Figure.LogSteps(PaperFits.TimeCutSeconds, LiveSeconds / result.Subsets);
        double At(double eps, double time) => curve.HorizonSigma(fit.R0.Median, eps, time);
        return new Figure(
            "peh-fit",
            $"The paper's PEH fit: the records after {PaperFits.TimeCutSeconds:N0} s of {result.Subsets} subset(s), "
                + $"recombined, and the curve for eps = {PaperFits.Eps} at r0 = {fit.R0.Median:G3}.",
            new FigureAxis("live time within the subset (s)", IsLog: true),
            new FigureAxis(AmplitudeTitle, IsLog: true))
            .Band("90% band", Figure.Palette[0], seconds, time =>
                (At(Horizon.LikelyEps, time), At(Horizon.UnlikelyEps, time)))
            .Line("fit", Figure.Palette[1], seconds.Select(time => (time, At(PaperFits.Eps, time))))
            .Points(
                "records",
                Figure.Ink,
                PaperFits.LateRecords(events, LiveSeconds, result.Subsets).Select(each => (each.LiveSeconds, each.Loudness)));
    }

    public Estimate? Fitted(FitMethod method) => result.Estimates.Find(each => each.Method == method);

    private TriggerRates Noise => result.SignalsOnly ? TriggerRates.None(fitter.Response.SnrAxis) : fitter.Response.Noise;

    private TriggerRates Signal(StarFormation model) => fitter.Response.Signal(model, result.SignalsOnly);

    private Figure SnrCounts(Estimate fit)
    {
        Spectrum signal = Signal(fit.Model).BySnr, noise = Noise.BySnr;
        double[] snrs = Figure.LogSteps(
            signal.Axis.Origin, 1.3 * _triggers.Select(each => each.Snr).Append(2 * signal.Axis.Origin).Max(), 160);
        return new Figure(
            "snr",
            $"The number of triggers above each SNR, as mergers at the {Names.Of(fit.Method)} estimate plus the chain's "
                + "false alarms. Glitches would stand out in the loud tail.",
            new FigureAxis("SNR (no unit)", IsLog: true),
            new FigureAxis("triggers above it (count)", IsLog: true, 0.5, 2 * Math.Max(5, _triggers.Length)))
            .Points("triggers", Figure.Faint, EventFigures.Ranks(_triggers.Select(each => each.Snr).OrderDescending()), size: 3)
            .Line(
                "mergers",
                Figure.Palette[2],
                snrs.Select(snr => (snr, LiveSeconds * fit.R0.Median * signal.AboveHz(snr))),
                isDashed: true)
            .Line(
                "false alarms",
                Figure.Palette[3],
                snrs.Select(snr => (snr, LiveSeconds * noise.AboveHz(snr))).Where(point => point.Item2 > 0.01),
                isDashed: true)
            .Line(
                "both",
                Figure.Palette[0],
                snrs.Select(snr => (snr, LiveSeconds * ((fit.R0.Median * signal.AboveHz(snr)) + noise.AboveHz(snr)))));
    }
}
