using System.CommandLine;
using System.Text.Json.Nodes;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Formats.Storage;
using PehStream.Inference;
using PehStream.Pipeline;
using PehStream.Reports.Pages;
using PehStream.Reports.Text;

namespace PehStream.Cli.Commands;

/// <summary><c>report</c>: a fit as one HTML file.</summary>
internal sealed class ReportCommand : Command
{
    private readonly FitFlags _fit;
    private readonly SourceFlags _source;
    private readonly Option<string?> _out;
    private readonly Option<string?> _threads;
    private readonly Option<bool> _json;

    public ReportCommand()
        : base("report", "Write one self-contained HTML file of figures and estimates.")
    {
        _fit = new FitFlags(this);
        _source = new SourceFlags(this);
        _out = this.Text("--out", "FILE|DIR", $"Where to write it. Default: {FitReport.FileName} in the run's folder, or here.");
        _threads = this.Threads();
        _json = this.Json();
        SetAction(ReportAsync);
    }

    private async Task ReportAsync(ParseResult parsed, CancellationToken stop)
    {
        string output = parsed.GetValue(_out) ?? _source.Folder(parsed) ?? ".";
        string[] inputs = [.. _source.Inputs(parsed), .. _fit.Inputs(parsed)];
        string target = OutputFile.Checked(HtmlReport.PathFor(output, FitReport.FileName), inputs);

        // A report has room for every model. The configured one comes first, and is the one drawn.
        FitOptions options = _fit.Read(parsed) with { DefaultsToEveryModel = true };
        RateFitter fitter = _source.NewFitter(parsed, parsed.ThreadCount(_threads));
        RateFit fit = await _source.FitAsync(parsed, fitter, options, stop);
        FitResult result = FlagNames.In(fit.Details);
        HtmlReport report = await Spinner.WhileAsync(
            "Drawing the report", () => Task.FromResult(FitReport.Of(result, fit.Fitter, _source.Name(parsed))), stop);
        stop.ThrowIfCancellationRequested();

        string path = await report.SaveAsync(target);
        JsonObject summary = FitJson.Of(result);
        summary["report"] = path;
        Terminal.Print(parsed.GetValue(_json), () => summary, () => $"Report: {path}");
    }
}
