using System.CommandLine;
using System.Text.Json.Nodes;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Storage;
using PehStream.Inference;
using PehStream.Reports.Pages;
using PehStream.Reports.Text;

namespace PehStream.Cli.Commands;

/// <summary><c>report</c>: a fit as one HTML file.</summary>
internal sealed class ReportCommand : Command
{
    public ReportCommand()
        : base("report", "Write one self-contained HTML file of figures and estimates.")
    {
        var fit = new FitFlags(this);
        var source = new SourceFlags(this);
        Option<string?> output = this.Text("--out", "FILE|DIR", $"Default: {FitReport.FileName}, in the run's folder or here.");
        Option<string?> threads = this.Threads();
        Option<bool> json = this.Json();
        SetAction(
            async (parsed, stop) =>
            {
                string target = HtmlReport.PathFor(
                    parsed.GetValue(output) ?? source.Folder(parsed)?.Path ?? ".", FitReport.FileName);
                OutputFile.Checked(target, source.Inputs(parsed));
                FitOptions options = fit.Read(parsed);
                Observation observation = await source.ReadAsync(parsed, stop);

                // A report has room for every model. The configured one comes first, and is the one drawn.
                StarFormation[] everyModel =
                [
                    .. Enum.GetValues<StarFormation>().Prepend(observation.Settings.Populations[0].StarFormation).Distinct(),
                ];
                var fitter = new Fitter(observation.Settings, parsed.ThreadCount(threads));
                FitResult result = FlagNames.In(fitter.Fit(
                    observation, options.Models.Count > 0 ? options : options with { Models = everyModel }));
                HtmlReport report = FitReport.Of(result, fitter, source.Name(parsed));
                stop.ThrowIfCancellationRequested();
                string path = await report.SaveAsync(target);

                JsonObject summary = FitJson.Of(result);
                summary["report"] = path;
                Terminal.Print(parsed.GetValue(json), () => summary, () => $"Report: {path}");
            });
    }
}
