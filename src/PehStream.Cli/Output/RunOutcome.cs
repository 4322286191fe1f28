using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Live;
using PehStream.Pipeline;
using PehStream.Reports.Text;

namespace PehStream.Cli.Output;

/// <summary>What <c>run</c> prints at its end.</summary>
internal sealed record RunOutcome(DetectorRun Run, RunSummary Summary, FitResult? Fit, string? ReportPath)
{
    private string Folder => Run.Plan.Folder.Path;

    public JsonNode ToJson()
    {
        JsonObject json = StatusJson.Totals(Summary.Checkpoint);
        json["wall_seconds"] = Summary.WallTime.TotalSeconds;
        json["complete"] = Summary.IsComplete;
        json["run"] = Run.Plan.Description.Id;
        json["out"] = Folder;
        if (Fit is not null)
        {
            json["estimates"] = FitJson.Estimates(Fit);
            json["warnings"] = Json.List(Fit.Warnings);
            json["report"] = ReportPath;
        }

        return json;
    }

    public string ToText()
    {
        Checkpoint end = Summary.Checkpoint;
        bool isSimulated = Run.Plan.Settings.Input.Kind == InputKind.Simulation;
        double seconds = SampleClock.ToSeconds(end.Total.Sample), wallSeconds = Summary.WallTime.TotalSeconds;
        double speed = SampleClock.ToSeconds(end.Total.Sample - Run.State.StartSample) / wallSeconds;
        string loudest = Run.State.Records is [.., { Trigger: var record }]
            ? $"the last is {record.AmplitudeSigma:F2} sigma, SNR {record.Snr:F2}, at GPS {record.TimeGps:F4}"
            : "";
        var totals = new Grid(
            [
                "samples",
                $"{end.Total.Sample:N0}",
                $"{Durations.Rounded(seconds)}, of which {Durations.Rounded(end.LiveSeconds)} live",
            ],
            [
                [
                    "slices",
                    $"{end.Total.Slices:N0}",
                    end.Total.Slices == 0
                        ? ""
                        : $"{Grid.Percent((double)end.Total.SlicesPassed / end.Total.Slices)} passed the gate",
                ],
                .. isSimulated ? [["injections", $"{end.Total.Injections:N0}", ""]] : Array.Empty<string[]>(),
                ["triggers", $"{end.Triggers:N0}", isSimulated ? $"{end.Matched:N0} matched to an injection" : ""],
                ["records", $"{end.Records}", loudest],
                ["wall time", $"{wallSeconds:F2} s", $"{Grid.Number(speed)} times real time"],
            ]);
        return $"{(Summary.IsComplete ? "Done." : "Stopped; --resume carries it on.")}\n{totals.ToText()}\n"
            + (Fit is null ? "" : $"{FitText.Estimates(Fit)}\n")
            + $"Run:    {Folder}\n{(ReportPath is null ? "" : $"Report: {ReportPath}")}";
    }
}
