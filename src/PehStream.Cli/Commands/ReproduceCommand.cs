using System.CommandLine;
using System.Text.Json.Nodes;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Storage;
using PehStream.Reports.Pages;
using PehStream.Reports.Reproduction;

namespace PehStream.Cli.Commands;

/// <summary><c>reproduce</c>: the paper's tables and figures beside ours.</summary>
internal sealed class ReproduceCommand : Command
{
    private readonly Option<string?> _seed;
    private readonly Option<string?> _duration;
    private readonly Option<string?> _out;
    private readonly Option<string?> _threads;
    private readonly Option<bool> _json;

    public ReproduceCommand()
        : base("reproduce", "Simulate the paper's two streams, and set its tables and figures beside ours.")
    {
        _seed = this.Text("--seed", "N", "The first stream's seed; the second has the next. Default: 1.");
        _duration = this.Text("--duration", "120d", "The length of each stream.");
        _out = this.Text("--out", "FILE|DIR", "Where to write the page. Default: a new folder in runs/.");
        _threads = this.Threads();
        _json = this.Json();
        SetAction(ReproduceAsync);
    }

    private async Task ReproduceAsync(ParseResult parsed, CancellationToken stop)
    {
        var paper = new Settings();
        Settings settings = paper with
        {
            Seed = (ulong?)parsed.Integer(_seed, 0, long.MaxValue) ?? paper.Seed,
            DurationSamples = parsed.Seconds(_duration) is { } seconds ? SampleClock.ToSamples(seconds) : paper.DurationSamples,
        };
        string output = parsed.GetValue(_out) ?? DefaultFolder.New("reproduction-");
        string target = OutputFile.Checked(HtmlReport.PathFor(output, ReproductionReport.FileName));

        var reproduction = new PaperReproduction(settings, parsed.ThreadCount(_threads));
        await ProgressBar.ShowAsync(reproduction.SimulateAsync(stop), () => (reproduction.Progress, "two streams"));
        (Comparison comparison, HtmlReport report) =
            await Spinner.WhileAsync("Comparing with the paper", () => Task.FromResult(reproduction.Compare()), stop);
        stop.ThrowIfCancellationRequested();

        string path = await report.SaveAsync(target);
        JsonObject json = comparison.ToJson();
        json["report"] = path;
        Terminal.Print(parsed.GetValue(_json), () => json, () => $"{comparison.ToText()}Report: {path}");
    }
}
