using PehStream.Core.Search.Bank.Ranking;
using PehStream.Inference;
using PehStream.Inference.Response;
using PehStream.Reports.Figures;
using PehStream.Reports.Text;

namespace PehStream.Reports.Network;

/// <summary>The ranks of a network's events against its fit. Without an estimate the figures show the events alone.</summary>
internal sealed class RankFigures(FitResult result, RatedEvent[] events)
{
    /// <summary>An axis reaches this factor beyond its values.</summary>
    private const double Headroom = 1.3;

    private const double FewestShownEvents = 0.1;

    private readonly double[] _loudestFirst = [.. events.Select(each => each.Event.Rank).OrderDescending()];

    /// <summary>A bank's rank is no SNR, so the triggers' threshold says nothing of it.</summary>
    private bool IsOfBank => result.Observation.Settings.Input.HasTemplateColumns;

    private double ThresholdRank => IsOfBank ? RankRule.LeastRank : result.Observation.Settings.Search.ThresholdSnr;

    private double LoudestRank => Math.Max(1.5 * ThresholdRank, _loudestFirst.FirstOrDefault());

    public IEnumerable<Figure> All() => events.Length > 0 || result.Best is not null ? [RecordsInBands(), Counts()] : [];

    private static string AtFit(Estimate fit) => fit.IsUpperLimit
        ? $"at r0 = {Grid.Number(fit.R0.Median)} (the posterior's median; the data also allow none)"
        : $"at the fitted r0 = {Grid.Number(fit.R0.Median)}";

    private Figure RecordsInBands()
    {
        const string Caption = "The probability event horizon: the highest rank so far.";
        FigureAxis time = EventFigures.TimeAxis(result) with { Title = "coincident time (s)" };
        if (result is not { Best: { } best, EventModel: { } model })
        {
            return new Figure("horizon", Caption, time, RankAxis(LoudestRank)).WithRecords(result);
        }

        double BothAboveHz(double rank) => (best.R0.Median * model.MergersAboveHz(rank)) + model.AccidentsAboveHz(rank);

        double bandTopRank = ExpectedHorizon.Band(BothAboveHz, time.Max).High ?? 0;
        double[] times = Figure.LogSteps(time.Min, time.Max, count: 160);
        var figure = new Figure(
            "horizon",
            $"{Caption} The blue band holds it 90% of the time, for mergers {AtFit(best)} plus the accidents of the time slides.",
            time,
            RankAxis(Math.Max(LoudestRank, bandTopRank)));
        return figure
            .Band("accidents alone", Figure.Palette[3], times, seconds => ExpectedHorizon.Band(model.AccidentsAboveHz, seconds))
            .Band("mergers and accidents", Figure.Palette[0], times, seconds => ExpectedHorizon.Band(BothAboveHz, seconds))
            .WithRecords(result);
    }

    private Figure Counts()
    {
        const string Caption = "The number of events above each rank";
        FigureAxis rankAxis = RankAxis(LoudestRank);
        var countAxis = new FigureAxis("events above it (count)", IsLog: true, FewestShownEvents, 2 * Math.Max(5, events.Length));
        IEnumerable<(double, double)> observed = EventFigures.Ranks(_loudestFirst);
        if (result is not { Best: { } best, EventModel: { } model })
        {
            return new Figure("counts", $"{Caption}.", rankAxis, countAxis).Points("events", Figure.Faint, observed, size: 3);
        }

        double Mergers(double rank) => model.LiveSeconds * best.R0.Median * model.MergersAboveHz(rank);
        double Accidents(double rank) => model.LiveSeconds * model.AccidentsAboveHz(rank);

        double leastFittedRank = IsOfBank ? ThresholdRank : Math.Max(ThresholdRank, ChainResponse.LowestSnr);
        double[] ranks = Figure.LogSteps(leastFittedRank, rankAxis.Max, count: 160);
        var figure = new Figure(
            "counts", $"{Caption}, as mergers {AtFit(best)} plus the accidents of the time slides.", rankAxis, countAxis);
        return figure
            .Points("events", Figure.Faint, observed, size: 3)
            .Line("both", Figure.Palette[0], ranks.Select(rank => (rank, Mergers(rank) + Accidents(rank))))
            .Line("mergers", Figure.Palette[2], ranks.Select(rank => (rank, Mergers(rank))), isDashed: true)
            .Line("accidents", Figure.Palette[3], ranks.Select(rank => (rank, Accidents(rank))), isDashed: true);
    }

    private FigureAxis RankAxis(double loudestRank)
    {
        double faintestRank = Math.Min(ThresholdRank, _loudestFirst.LastOrDefault(ThresholdRank));
        string title = IsOfBank ? "rank (log likelihood ratio)" : "rank (no unit)";
        return new FigureAxis(title, IsLog: true, Min: 0.9 * faintestRank, Max: Headroom * loudestRank);
    }
}
