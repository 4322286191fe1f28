using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Live;
using PehStream.Pipeline;
using PehStream.Pipeline.Monitoring;
using PehStream.Reports.Pages;
using PehStream.Reports.Text;

namespace PehStream.Cli.Output;

/// <summary>What <c>run</c> and <c>merge</c> print at their end.</summary>
internal sealed record RunOutcome(RunDescription Description, string Folder, RunSummary Summary)
{
    /// <summary>Null for a run that was merged.</summary>
    public DetectorRun? Run { get; init; }

    private FitResult? Fit { get; init; }

    private string? ReportPath { get; init; }

    private Settings Settings => Description.Settings;

    private int? Templates => Settings.SearchKind == SearchKind.Bank ? Settings.Input.Templates : null;

    /// <summary>The length of the stream, or of a share's part of it.</summary>
    private long Samples => Math.Max(0, Summary.Samples - (Settings.Share?.Range.Start ?? 0));

    /// <summary>Fits the run and saves its report, if it searched anything. A stop ends only the display of that.</summary>
    public async Task<RunOutcome> WithFitAsync(RateFitter fitter, CancellationToken stop) =>
        Settings.SearchKind == SearchKind.None
            ? this
            : await Spinner.WhileAsync("Fitting the rate, and drawing the report", () => FitAndReportAsync(fitter), stop);

    public JsonNode ToJson()
    {
        JsonObject json = StatusJson.Totals(Summary.Checkpoint);
        json["samples"] = Samples;
        json["wall_seconds"] = Summary.WallTime.TotalSeconds;
        json["complete"] = Summary.IsComplete;
        json["run"] = Description.Id;
        json["out"] = Folder;
        json["templates"] = Templates;
        json["shard"] = Settings.Share is { } share ? ShareJson.Write(share) : null;
        json["frames"] = Run?.PublishedFrames;
        json["followed"] = Run is null ? null : StatusJson.Followed(Run.State);
        if (Fit is not null)
        {
            json["best"] = FitJson.Best(Fit);
            json["estimates"] = FitJson.Estimates(Fit);
            json["warnings"] = Json.List(Fit.Warnings);
            json["report"] = ReportPath;
        }

        return json;
    }

    public string ToText()
    {
        string heading = Summary.IsComplete ? "Done." : "Stopped; --resume carries it on.";
        if (Settings.Share is { } share)
        {
            heading += $" This is shard {share}: {LoneShare.Extent(share, Settings)}. 'pehstream merge' joins the shards.";
        }

        string estimates = Fit is null ? "" : $"{FitText.Estimates(Fit)}\n";
        string report = ReportPath is null ? "" : $"Report: {ReportPath}";
        string[][] rows = [.. Totals()];
        var totals = new Grid(rows[0], rows[1..]);
        return $"{heading}\n{totals.ToText()}\n{estimates}Run:    {Folder}\n{report}";
    }

    private async Task<RunOutcome> FitAndReportAsync(RateFitter fitter)
    {
        RateFit fit = fitter.FitRun(new RunReader(Folder), new FitOptions(), CancellationToken.None);
        FitResult result = FlagNames.In(fit.Details);
        HtmlReport report = FitReport.Of(result, fit.Fitter, Folder);
        return this with { Fit = result, ReportPath = await report.SaveAsync(Path.Combine(Folder, FitReport.FileName)) };
    }

    /// <summary>Each row is a name, a number and a remark.</summary>
    private IEnumerable<string[]> Totals()
    {
        Checkpoint end = Summary.Checkpoint;
        Tally total = end.Total;
        string length = Durations.Rounded(SampleClock.ToSeconds(Samples));
        string live = end.Network is null ? "live" : "with two or more detectors live";
        yield return ["samples", $"{Samples:N0}", $"{length}, of which {Durations.Rounded(end.LiveSeconds)} {live}"];

        if (Settings.HasInjections)
        {
            yield return ["injections", $"{total.Injections:N0}", ""];
        }

        foreach (string[] row in SearchTotals().Concat(FrameTotals()))
        {
            yield return row;
        }

        double wallSeconds = Summary.WallTime.TotalSeconds;
        long searchedSamples = Math.Min(Samples, total.Sample - (Run?.State.StartSample ?? 0));
        string speed = $"{Grid.Number(SampleClock.ToSeconds(searchedSamples) / wallSeconds)} times real time";
        yield return ["wall time", $"{wallSeconds:F2} s", Run is null ? "to merge" : speed];
    }

    private IEnumerable<string[]> SearchTotals()
    {
        if (Settings.SearchKind == SearchKind.None)
        {
            return [];
        }

        Checkpoint end = Summary.Checkpoint;
        Tally total = end.Total;
        string passed = total.Slices == 0 ? "" : $"{Grid.Percent((double)total.SlicesPassed / total.Slices)} passed the gate";
        return
        [
            Templates is { } templates ? ["templates", $"{templates:N0}", ""] : ["slices", $"{total.Slices:N0}", passed],
            ["triggers", $"{end.Triggers:N0}", Settings.HasInjections ? $"{end.Matched:N0} matched to an injection" : ""],
            .. end.Network is { } network ? NetworkTotals(network) : [RecordTotals()],
        ];
    }

    private IEnumerable<string[]> FrameTotals()
    {
        if (Run?.PublishedFrames is { } frames)
        {
            yield return ["frames", $"{frames:N0}", $"for each detector, in {Settings.Frames!.Folder}"];
        }

        foreach (InputStatus input in Run?.State.Input?.Detectors ?? [])
        {
            yield return [$"gaps in {input.Ifo}", $"{input.Gaps:N0}", $"{Durations.Rounded(input.GapSeconds)} without frames"];
        }
    }

    private string[] RecordTotals()
    {
        string loudest = Run?.State.Records is [.., { Trigger: var record }]
            ? $"the last is {record.AmplitudeSigma:F2} sigma, SNR {record.Snr:F2}, at GPS {record.TimeGps:F4}"
            : "";
        return ["records", $"{Summary.Records}", loudest];
    }

    private IEnumerable<string[]> NetworkTotals(NetworkCheckpoint network)
    {
        CoincidenceState events = network.Coincidence;
        string ifos = string.Join(", ", Settings.Ifos);
        string slides = Durations.Rounded(network.BackgroundSeconds);
        yield return ["events", $"{events.Events:N0}", $"in {ifos}, against {slides} of time slides"];

        string loudest = events.RecordRank is { } rank ? $"of events; the last has rank {rank:F2}" : "";
        yield return ["records", $"{events.Records}", loudest];
    }
}
