using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Live;
using PehStream.Pipeline;
using PehStream.Pipeline.Monitoring;
using PehStream.Reports.Text;

namespace PehStream.Cli.Output;

/// <summary>What <c>run</c> prints at its end.</summary>
internal sealed record RunOutcome(DetectorRun Run, RunSummary Summary, FitResult? Fit, string? ReportPath)
{
    private string Folder => Run.Plan.Folder.Path;

    private int? Templates => Run.Plan.Settings is { SearchKind: SearchKind.Bank } settings ? settings.Input.Templates : null;

    public JsonNode ToJson()
    {
        JsonObject json = StatusJson.Totals(Summary.Checkpoint);
        json["wall_seconds"] = Summary.WallTime.TotalSeconds;
        json["complete"] = Summary.IsComplete;
        json["run"] = Run.Plan.Description.Id;
        json["out"] = Folder;
        json["templates"] = Templates;
        json["frames"] = Run.PublishedFrames;
        json["followed"] = StatusJson.Followed(Run.State);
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
        string estimates = Fit is null ? "" : $"{FitText.Estimates(Fit)}\n";
        string report = ReportPath is null ? "" : $"Report: {ReportPath}";
        string[][] rows = [.. Totals()];
        var totals = new Grid(rows[0], rows[1..]);
        return $"{heading}\n{totals.ToText()}\n{estimates}Run:    {Folder}\n{report}";
    }

    /// <summary>Each row is a name, a number and a remark.</summary>
    private IEnumerable<string[]> Totals()
    {
        Checkpoint end = Summary.Checkpoint;
        Tally total = end.Total;
        string length = Durations.Rounded(SampleClock.ToSeconds(total.Sample));
        string live = end.Network is null ? "live" : "with two or more detectors live";
        yield return ["samples", $"{total.Sample:N0}", $"{length}, of which {Durations.Rounded(end.LiveSeconds)} {live}"];

        if (Run.Plan.Settings.HasInjections)
        {
            yield return ["injections", $"{total.Injections:N0}", ""];
        }

        foreach (string[] row in SearchTotals().Concat(FrameTotals()))
        {
            yield return row;
        }

        double wallSeconds = Summary.WallTime.TotalSeconds;
        double speed = SampleClock.ToSeconds(total.Sample - Run.State.StartSample) / wallSeconds;
        yield return ["wall time", $"{wallSeconds:F2} s", $"{Grid.Number(speed)} times real time"];
    }

    private IEnumerable<string[]> SearchTotals()
    {
        Settings settings = Run.Plan.Settings;
        if (settings.SearchKind == SearchKind.None)
        {
            return [];
        }

        Checkpoint end = Summary.Checkpoint;
        Tally total = end.Total;
        string passed = total.Slices == 0 ? "" : $"{Grid.Percent((double)total.SlicesPassed / total.Slices)} passed the gate";
        return
        [
            Templates is { } templates ? ["templates", $"{templates:N0}", ""] : ["slices", $"{total.Slices:N0}", passed],
            ["triggers", $"{end.Triggers:N0}", settings.HasInjections ? $"{end.Matched:N0} matched to an injection" : ""],
            .. end.Network is { } network ? NetworkTotals(network) : [RecordTotals()],
        ];
    }

    private IEnumerable<string[]> FrameTotals()
    {
        if (Run.PublishedFrames is { } frames)
        {
            yield return ["frames", $"{frames:N0}", $"for each detector, in {Run.Plan.Settings.Frames!.Folder}"];
        }

        foreach (InputStatus input in Run.State.Input?.Detectors ?? [])
        {
            yield return [$"gaps in {input.Ifo}", $"{input.Gaps:N0}", $"{Durations.Rounded(input.GapSeconds)} without frames"];
        }
    }

    private string[] RecordTotals()
    {
        string loudest = Run.State.Records is [.., { Trigger: var record }]
            ? $"the last is {record.AmplitudeSigma:F2} sigma, SNR {record.Snr:F2}, at GPS {record.TimeGps:F4}"
            : "";
        return ["records", $"{Summary.Records}", loudest];
    }

    private IEnumerable<string[]> NetworkTotals(NetworkCheckpoint network)
    {
        CoincidenceState events = network.Coincidence;
        string ifos = string.Join(", ", Run.Plan.Settings.Ifos);
        string slides = Durations.Rounded(network.BackgroundSeconds);
        yield return ["events", $"{events.Events:N0}", $"in {ifos}, against {slides} of time slides"];

        string loudest = events.RecordRank is { } rank ? $"of events; the last has rank {rank:F2}" : "";
        yield return ["records", $"{events.Records}", loudest];
    }
}
