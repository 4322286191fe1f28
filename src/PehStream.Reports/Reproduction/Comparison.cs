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

    public JsonObject ToJson() => new()
    {
        ["seeds"] = new JsonArray(settings.Seed, unchecked(settings.Seed + 1)),
        ["live_seconds"] = SampleClock.ToSeconds(streams[0].Samples),
        ["counts"] = Json.List(CountRows(), row => new JsonObject
        {
            ["quantity"] = row.Name,
            ["paper"] = row.Paper,
            ["ours"] = row.Ours,
        }),
        ["estimates"] = Json.List(PaperValues.Tables.SelectMany(EstimateRows), row => new JsonObject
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

    private CountRow[] CountRows()
    {
        MergerRate rate = Population.AllOf(settings)[0].Rate;
        double peakSnr = trials.MeanPeak(FilterKind.Mean, redshift: 0.4, optimalSnr: 8);
        return
        [
            new("rate within z = 0.4, per second", PaperValues.RateWithin04Hz, TrueR0 * rate.WithinHz(0.4)),
            new("universal rate, per second", PaperValues.UniversalRateHz, TrueR0 * rate.UniversalHz),
            new("injections", PaperValues.Injections, streams[0].Injected.Count),
            new("injections within z = 0.4", PaperValues.WithinRedshift04, streams[0].WithinRedshift04),
            new("triggers, stream 1", PaperValues.Triggers[0], streams[0].WithFalseAlarms.Events),
            new("triggers, stream 2", PaperValues.Triggers[1], streams[1].WithFalseAlarms.Events),
            new("matched, stream 1", PaperValues.Matched[0], streams[0].SignalsOnly.Events),
            new("matched, stream 2", PaperValues.Matched[1], streams[1].SignalsOnly.Events),
            new("mean filter's peak for optimal SNR 8", PaperValues.FilterPeakSnr, peakSnr),
        ];
    }

    private IEnumerable<EstimateRow> EstimateRows(PaperTable table)
    {
        for (int row = 0; row < table.Ratios.Length; row++)
        {
            (int streamIndex, int modelIndex) = Math.DivRem(row, PaperValues.Models.Length);
            SimulatedStream stream = streams[streamIndex];
            StarFormation model = PaperValues.Models[modelIndex];
            FitResult fit = table.SignalsOnly ? stream.SignalsOnly : stream.WithFalseAlarms;
            Estimate? ours = fit.Estimates.Find(each => each.Method == table.Method && each.Model == model);
            yield return new EstimateRow(
                table.Number,
                Stream: streamIndex + 1,
                model,
                Paper: table.Ratios[row],
                PaperError: table.Errors[row],
                Ours: ours?.R0.Median / TrueR0,
                OurError: (ours?.R0.High - ours?.R0.Median) / TrueR0,
                ours?.Events);
        }
    }

    private IEnumerable<SubsetRow> SubsetRows()
    {
        for (int subsets = 1; subsets <= PaperValues.SubsetTests.Length; subsets++)
        {
            (int first, int second, double probability) = PaperValues.SubsetTests[subsets - 1];
            SubsetTest? ours = _subsetTests.Find(test => test.Subsets == subsets);
            yield return new SubsetRow(subsets, first, second, probability, ours);
        }
    }

    private IEnumerable<(int Stream, Estimate Fit)> LikelihoodRows()
    {
        foreach ((int index, SimulatedStream stream) in streams.Index())
        {
            foreach (Estimate fit in stream.WithFalseAlarms.Estimates)
            {
                if (fit.Posterior is not null && fit.Model == StarFormation.Sf2)
                {
                    yield return (index + 1, fit);
                }
            }
        }
    }

    private Grid CountsGrid() => Grid.Of(
        CountRows(),
        ("quantity", row => row.Name),
        ("paper", row => Grid.Number(row.Paper)),
        ("ours", row => Grid.Number(row.Ours)),
        ("difference", row => $"{row.DifferencePercent:+0;-0;0}%"));

    private Grid SubsetGrid() => Grid.Of(
        SubsetRows(),
        ("subsets", row => $"{row.Subsets}"),
        ("paper: records", row => $"{row.PaperFirstRecords}, {row.PaperSecondRecords}"),
        ("probability", row => $"{row.PaperProbability:F2}"),
        ("ours: records", row => row.Ours is { } ours ? $"{ours.FirstRecords}, {ours.SecondRecords}" : FitResult.TooFewEvents),
        ("probability", row => $"{row.Ours?.Probability:F2}"));

    private Grid LikelihoodGrid() => Grid.Of(
        LikelihoodRows(),
        ("stream", row => $"{row.Stream}"),
        ("method", row => Names.Of(row.Fit.Method)),
        ("ours", row => $"{row.Fit.R0.Median / TrueR0:F2}"),
        ("90% interval", row => $"{row.Fit.R0.Low / TrueR0:F2} to {row.Fit.R0.High / TrueR0:F2}"),
        ("events", row => $"{row.Fit.Events:N0}"));

    private (string, Grid) Captioned(PaperTable table) =>
        ($"Table {table.Number}: {table.Title} (r0 over the truth, 90%)", EstimateGrid(table));

    private Grid EstimateGrid(PaperTable table) => Grid.Of(
        EstimateRows(table),
        ("stream", row => $"{row.Stream}"),
        ("sfr", row => Names.Of(row.Model)),
        ("paper", row => $"{row.Paper:F2} +- {row.PaperError:F2}"),
        ("ours", row => row.Ours is null ? FitResult.TooFewEvents : $"{row.Ours:F2} +- {row.OurError:F2}"),
        ("events", row => $"{row.Events:N0}"),
        ("difference", row => $"{row.Difference:+0.00;-0.00;0.00}"),
        ("in joint 90% errors", row => $"{row.Difference / row.JointError:+0.0;-0.0;0.0}"));

    private sealed record CountRow(string Name, double Paper, double Ours)
    {
        public double DifferencePercent => 100 * ((Ours / Paper) - 1);
    }

    private sealed record SubsetRow(
        int Subsets, int PaperFirstRecords, int PaperSecondRecords, double PaperProbability, SubsetTest? Ours);

    /// <summary>Estimates of r0 and their 90% errors, all over the truth.</summary>
    private sealed record EstimateRow(
        int Table, int Stream, StarFormation Model, double Paper, double PaperError, double? Ours, double? OurError, int? Events)
    {
        public double? Difference => Ours - Paper;

        public double JointError => double.Hypot(PaperError, OurError ?? 0);
    }
}
