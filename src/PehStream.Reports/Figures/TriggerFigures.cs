using OxyPlot;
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
    private const double LowestShownSigma = 1.5;

    /// <summary>An axis reaches this factor beyond its loudest value.</summary>
    private const double Headroom = 1.3;

    private readonly Estimate? _best = result.Best;
    private readonly ObservedTrigger[] _triggers = [.. observation.Triggers.Where(each => each.IsMatched || !result.SignalsOnly)];

    private double LiveSeconds => observation.LiveTime.Seconds;

    private double LoudestSigma => Math.Max(6, result.Records.Count > 0 ? result.Records[^1].Value : 0);

    private TriggerRates Noise => result.SignalsOnly ? TriggerRates.None(fitter.Response.SnrAxis) : fitter.Response.Noise;

    private FigureAxis CountAxis =>
        new("triggers above it (count)", IsLog: true, Min: 0.5, Max: 2 * Math.Max(5, _triggers.Length));

    public IEnumerable<Figure> All()
    {
        List<Figure> figures = [OverTime(), RecordsInBands(_best?.R0.Median), Counts()];
        if (_best is not null)
        {
            figures.Add(SnrCounts(_best));
        }

        if (Fitted(FitMethod.Peh) is { } pehFit)
        {
            figures.Add(PehFit(pehFit));
        }

        return figures;
    }

    public Figure OverTime()
    {
        LiveTime liveTime = observation.LiveTime;
        IEnumerable<(double, double)> Timed(bool isMatched) =>
            _triggers
                .Where(each => each.IsMatched == isMatched)
                .Select(each => (liveTime.DaysBefore(each.TimeGps), each.AmplitudeSigma));

        var figure = new Figure(
            "triggers",
            "The triggers over time. Where points would cover each other, one is drawn.",
            new FigureAxis("live time (days)", Min: 0),
            new FigureAxis(AmplitudeTitle, IsLog: true));
        return figure
            .Points(observation.HasLabels ? "false alarms" : "triggers", Figure.Faint, Timed(isMatched: false), size: 2)
            .Points("matched to an injection", Figure.Palette[0], Timed(isMatched: true), size: 2)
            .Points("records", Figure.Palette[1], result.Records.Select(each => (liveTime.DaysBefore(each.TimeGps), each.Value)));
    }

    public Figure RecordsInBands(double? r0)
    {
        const string Caption = "The probability event horizon: the loudest trigger so far.";
        FigureAxis time = EventFigures.TimeAxis(result);
        if (r0 is null || _best is null)
        {
            return new Figure("horizon", Caption, time, AmplitudeAxis(LoudestSigma)).WithRecords(result);
        }

        var model = new ExpectedHorizon(Signal(_best.Model).ByAmplitude, Noise.ByAmplitude, r0.Value);
        double bandTopSigma = model.Combined(time.Max).High ?? 0;
        var figure = new Figure(
            "horizon",
            $"{Caption} The bands hold it 90% of the time at r0 = {r0:G3}. The dashed line is the paper's noise "
                + "horizon: the 95% limit on every single sample, searched or not.",
            time,
            AmplitudeAxis(Math.Max(LoudestSigma, bandTopSigma)));
        double[] times = Figure.LogSteps(time.Min, time.Max);
        IEnumerable<(double, double)> noiseHorizon = times.Select(seconds => (seconds, NoiseHorizonSigma(seconds)));
        return figure
            .Band("sources", Figure.Palette[2], times, model.Sources)
            .Band("noise", Figure.Palette[3], times, model.Noise)
            .Band("combined", Figure.Palette[0], times, model.Combined)
            .Line("any noise sample", Figure.Faint, noiseHorizon, isDashed: true)
            .WithRecords(result);
    }

    public Figure Counts()
    {
        var figure = new Figure(
            "counts",
            "log N against log A: the number of triggers above each amplitude, with the fits. "
                + $"The paper's curve starts at its cut of {PaperCurve.CutSigma:F2} sigma, which it gives as log A = -21.55.",
            AmplitudeAxis(LoudestSigma),
            CountAxis);
        IEnumerable<double> loudestFirst = _triggers.Select(each => each.AmplitudeSigma).OrderDescending();
        figure.Points("triggers", Figure.Faint, EventFigures.Ranks(loudestFirst), size: 3);
        foreach (Estimate fit in result.Estimates.Where(each => each.Model == _best?.Model && each.Posterior is not null))
        {
            figure.Line(Names.Of(fit.Method), EventFigures.ColorOf(fit.Method), LikelihoodCounts(fit));
        }

        foreach ((int index, Estimate fit) in result.Estimates.Where(each => each.Method == FitMethod.Counts).Index())
        {
            // The first two colours are those of the likelihood methods.
            OxyColor color = Figure.Palette[(index + 2) % Figure.Palette.Length];
            figure.Line($"counts, {Names.Of(fit.Model)}", color, PaperCounts(fit), isDashed: true);
        }

        return figure;
    }

    public Figure PehFit(Estimate fit)
    {
        var curve = new PaperCurve(fitter.Response, fit.Model);
        double HorizonSigma(double eps, double seconds) => curve.HorizonSigma(fit.R0.Median, eps, seconds);
        (double?, double?) BandAt(double seconds) =>
            (HorizonSigma(Horizon.LikelyEps, seconds), HorizonSigma(Horizon.UnlikelyEps, seconds));

        TimedEvent[] events = TimedEvent.Of(_triggers, observation.LiveTime);
        IEnumerable<TimedEvent> records = PaperFits.LateRecords(events, LiveSeconds, result.Subsets);
        double[] times = Figure.LogSteps(PaperFits.TimeCutSeconds, LiveSeconds / result.Subsets);
        var figure = new Figure(
            "peh-fit",
            $"The paper's PEH fit: the records after {PaperFits.TimeCutSeconds:N0} s of {result.Subsets} subset(s), "
                + $"recombined, and the curve for eps = {PaperFits.Eps} at r0 = {fit.R0.Median:G3}.",
            new FigureAxis("live time within the subset (s)", IsLog: true),
            new FigureAxis(AmplitudeTitle, IsLog: true));
        return figure
            .Band("90% band", Figure.Palette[0], times, BandAt)
            .Line("fit", Figure.Palette[1], times.Select(seconds => (seconds, HorizonSigma(PaperFits.Eps, seconds))))
            .Points("records", Figure.Ink, records.Select(each => (each.LiveSeconds, each.Loudness)));
    }

    public Estimate? Fitted(FitMethod method) => result.Estimates.Find(each => each.Method == method);

    private static FigureAxis AmplitudeAxis(double loudestSigma) =>
        new(AmplitudeTitle, IsLog: true, LowestShownSigma, Headroom * loudestSigma);

    private static double NoiseHorizonSigma(double seconds) =>
        ExpectedHorizon.Band(Horizon.NoiseSamplesLouderThanHz, seconds).High ?? 0;

    private TriggerRates Signal(StarFormation model) => fitter.Response.Signal(model, result.SignalsOnly);

    /// <summary>The number of mergers and false alarms together that a fit expects above a level.</summary>
    private double ExpectedAbove(double level, Estimate fit, Spectrum signal, Spectrum noise)
    {
        double mergersHz = fit.R0.Median * signal.AboveHz(level);
        return LiveSeconds * (mergersHz + noise.AboveHz(level));
    }

    private IEnumerable<(double, double)> LikelihoodCounts(Estimate fit)
    {
        Spectrum signal = Signal(fit.Model).ByAmplitude;
        Spectrum noise = Noise.ByAmplitude;
        double[] amplitudes = Figure.LogSteps(LowestShownSigma, Headroom * LoudestSigma);
        return amplitudes.Select(sigma => (sigma, ExpectedAbove(sigma, fit, signal, noise)));
    }

    private IEnumerable<(double, double)> PaperCounts(Estimate fit)
    {
        var curve = new PaperCurve(fitter.Response, fit.Model);
        double[] amplitudes = Figure.LogSteps(PaperCurve.CutSigma, Headroom * LoudestSigma);
        return amplitudes.Select(sigma => (sigma, LiveSeconds * fit.R0.Median * curve.LouderThanHz(sigma)));
    }

    private Figure SnrCounts(Estimate fit)
    {
        const double FewestShownFalseAlarms = 0.01;
        Spectrum signal = Signal(fit.Model).BySnr;
        Spectrum noise = Noise.BySnr;
        double lowestSnr = signal.Axis.Origin;
        double loudestSnr = _triggers.Select(each => each.Snr).Append(2 * lowestSnr).Max();
        double[] snrs = Figure.LogSteps(lowestSnr, Headroom * loudestSnr, count: 160);

        IEnumerable<(double, double)> observed = EventFigures.Ranks(_triggers.Select(each => each.Snr).OrderDescending());
        IEnumerable<(double, double)> mergers = snrs.Select(snr => (snr, LiveSeconds * fit.R0.Median * signal.AboveHz(snr)));
        IEnumerable<(double, double)> falseAlarms = snrs
            .Select(snr => (Snr: snr, Count: LiveSeconds * noise.AboveHz(snr)))
            .Where(point => point.Count > FewestShownFalseAlarms);
        IEnumerable<(double, double)> both = snrs.Select(snr => (snr, ExpectedAbove(snr, fit, signal, noise)));

        var figure = new Figure(
            "snr",
            $"The number of triggers above each SNR, as mergers at the {Names.Of(fit.Method)} estimate plus the chain's "
                + "false alarms. Glitches would stand out in the loud tail.",
            new FigureAxis("SNR (no unit)", IsLog: true),
            CountAxis);
        return figure
            .Points("triggers", Figure.Faint, observed, size: 3)
            .Line("mergers", Figure.Palette[2], mergers, isDashed: true)
            .Line("false alarms", Figure.Palette[3], falseAlarms, isDashed: true)
            .Line("both", Figure.Palette[0], both);
    }
}
