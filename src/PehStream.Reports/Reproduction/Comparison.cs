using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Inference.Methods;
using PehStream.Reports.Text;

namespace PehStream.Reports.Reproduction;

/// <summary>The paper's numbers beside ours.</summary>
internal sealed class Comparison(Settings settings, SimulatedStream[] streams, FilterTrials trials)
{
    private readonly List<SubsetTest> _subsetTests = SubsetTest.Between(
        streams[0].Events, streams[1].Events, streams.Min(stream => stream.Observation.LiveTime.Seconds));

    private double TrueR0 => settings.Populations[0].R0;

    /// <summary>The counts, then Tables 1 to 7, then the methods that the paper lacks.</summary>
    public IEnumerable<(string Caption, Grid Grid)> Tables() =>
    [
        ("Counts and rates", CountsGrid()),
        .. PaperValues.Tables.Take(2).Select(Captioned),
        ("Table 3: the Kolmogorov-Smirnov test between the two streams", SubsetGrid()),
        .. PaperValues.Tables.Skip(2).Select(Captioned),
        ("Beyond the paper: the likelihood methods, with false alarms (r0 over the truth)", LikelihoodGrid()),
    ];

    public string ToText() => string.Concat(Tables().Select(table => $"{table.Caption}\n{table.Grid.ToText()}\n"));

    public JsonObject ToJson() =>
        new()
        {
            ["seeds"] = new JsonArray(settings.Seed, unchecked(settings.Seed + 1)),
            ["live_seconds"] = SampleClock.ToSeconds(streams[0].Samples),
            ["counts"] = Json.List(Counts(), row => new JsonObject
            {
                ["quantity"] = row.Name,
                ["paper"] = row.Paper,
                ["ours"] = row.Ours,
            }),
            ["estimates"] = Json.List(PaperValues.Tables.SelectMany(Rows), row => new JsonObject
            {
                ["table"] = row.Table,
                ["stream"] = row.Stream,
                ["sfr"] = Names.Of(row.Model),
                ["paper"] = row.Paper,
                ["paper_error"] = row.PaperError,
                ["ours"] = row.Ours,
                ["our_error"] = row.OurError,
                ["events"] = row.Events,
            }),
            ["subset_tests"] = Json.List(_subsetTests, test => new JsonObject
            {
                ["subsets"] = test.Subsets,
                ["paper"] = PaperValues.SubsetTests[test.Subsets - 1].Probability,
                ["ours"] = test.Probability,
            }),
        };

    private (string Name, double Paper, double Ours)[] Counts()
    {
        MergerRate rate = Population.AllOf(settings)[0].Rate;
        return
        [
            ("rate within z = 0.4, per second", PaperValues.RateWithin04Hz, TrueR0 * rate.WithinHz(0.4)),
            ("universal rate, per second", PaperValues.UniversalRateHz, TrueR0 * rate.UniversalHz),
            ("injections", PaperValues.Injections, streams[0].Injected.Count),
            ("injections within z = 0.4", PaperValues.WithinRedshift04, streams[0].WithinRedshift04),
            .. streams.Select(
                (stream, i) => ($"triggers, stream {i + 1}", PaperValues.Triggers[i], (double)stream.WithFalseAlarms.Events)),
            .. streams.Select(
                (stream, i) => ($"matched, stream {i + 1}", PaperValues.Matched[i], (double)stream.SignalsOnly.Events)),
            (
                "mean filter's peak for optimal SNR 8",
                PaperValues.FilterPeakSnr,
                trials.MeanPeak(FilterKind.Mean, redshift: 0.4, optimalSnr: 8)),
        ];
    }

    private IEnumerable<Row> Rows(PaperTable table) =>
        table.Ratios.Select(
            (ratio, i) =>
            {
                (int stream, int index) = Math.DivRem(i, PaperValues.Models.Length);
                StarFormation model = PaperValues.Models[index];
                Estimate? ours = (
                    table.SignalsOnly ? streams[stream].SignalsOnly : streams[stream].WithFalseAlarms
                ).Estimates.Find(each => each.Method == table.Method && each.Model == model);
                return new Row(
                    table.Number,
                    stream + 1,
                    model,
                    ratio,
                    table.Errors[i],
                    ours?.R0.Median / TrueR0,
                    (ours?.R0.High - ours?.R0.Median) / TrueR0,
                    ours?.Events);
            });

    private Grid CountsGrid() => Grid.Of(
        Counts(),
        ("quantity", row => row.Name),
        ("paper", row => Grid.Number(row.Paper)),
        ("ours", row => Grid.Number(row.Ours)),
        ("difference", row => $"{100 * ((row.Ours / row.Paper) - 1):+0;-0;0}%"));

    private Grid SubsetGrid() => Grid.Of(
        PaperValues.SubsetTests.Select((paper, i) =>
            (Subsets: i + 1, Paper: paper, Ours: _subsetTests.Find(test => test.Subsets == i + 1))),
        ("subsets", row => $"{row.Subsets}"),
        ("paper: records", row => $"{row.Paper.First}, {row.Paper.Second}"),
        ("probability", row => $"{row.Paper.Probability:F2}"),
        ("ours: records", row => row.Ours is { } ours ? $"{ours.FirstRecords}, {ours.SecondRecords}" : FitResult.TooFewEvents),
        ("probability", row => $"{row.Ours?.Probability:F2}"));

    private Grid LikelihoodGrid() => Grid.Of(
        from stream in streams.Index()
        from fit in stream.Item.WithFalseAlarms.Estimates
        where fit is { Posterior: not null, Model: StarFormation.Sf2 }
        select (Stream: stream.Index + 1, Fit: fit),
        ("stream", row => $"{row.Stream}"),
        ("method", row => Names.Of(row.Fit.Method)),
        ("ours", row => $"{row.Fit.R0.Median / TrueR0:F2}"),
        ("90% interval", row => $"{row.Fit.R0.Low / TrueR0:F2} to {row.Fit.R0.High / TrueR0:F2}"),
        ("events", row => $"{row.Fit.Events:N0}"));

    private (string, Grid) Captioned(PaperTable table) =>
        ($"Table {table.Number}: {table.Title} (r0 over the truth, 90%)", EstimateGrid(table));

    private Grid EstimateGrid(PaperTable table) => Grid.Of(
        Rows(table),
        ("stream", row => $"{row.Stream}"),
        ("sfr", row => Names.Of(row.Model)),
        ("paper", row => $"{row.Paper:F2} +- {row.PaperError:F2}"),
        ("ours", row => row.Ours is null ? FitResult.TooFewEvents : $"{row.Ours:F2} +- {row.OurError:F2}"),
        ("events", row => $"{row.Events:N0}"),
        ("difference", row => $"{row.Ours - row.Paper:+0.00;-0.00;0.00}"),
        ("in joint 90% errors", row =>
            $"{(row.Ours - row.Paper) / double.Hypot(row.PaperError, row.OurError ?? 0):+0.0;-0.0;0.0}"));

    private sealed record Row(
        int Table, int Stream, StarFormation Model, double Paper, double PaperError, double? Ours, double? OurError, int? Events);
}
