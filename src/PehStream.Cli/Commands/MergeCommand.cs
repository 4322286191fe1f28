using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Formats.Runs;
using PehStream.Pipeline;

namespace PehStream.Cli.Commands;

/// <summary><c>merge</c>: one run from the shards of a search, and then a fit and a report.</summary>
internal sealed class MergeCommand : Command
{
    private readonly Argument<string> _out;
    private readonly Argument<string[]> _shards = new("DIR")
    {
        Description = "The --out of each shard, or a folder that holds them all.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _threads;
    private readonly Option<bool> _noFit;
    private readonly Option<bool> _json;

    public MergeCommand()
        : base("merge", "Join the shards of a search into the run that one machine would make.")
    {
        _out = this.Positional("OUT", "A new folder for the run.");
        Arguments.Add(_shards);
        _threads = this.Threads();
        _noFit = this.Switch("--no-fit", "Leave out the fit and the report.");
        _json = this.Json();
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        string folder = parsed.GetRequiredValue(_out);
        var fitter = new RateFitter { Threads = parsed.ThreadCount(_threads) };
        string[] shards = parsed.GetRequiredValue(_shards);
        double merged = 0;
        RunSummary summary = await Spinner.WhileAsync(
            () => (merged, merged > 0 ? "Joining the shares" : "Checking the shares"),
            () => Task.FromResult(RunMerger.Merge(folder, shards, Terminal.Notice, fraction => merged = fraction, stop)),
            stop);
        var outcome = new RunOutcome(new RunFolder(folder).ReadDescription(), folder, summary);
        if (!parsed.GetValue(_noFit))
        {
            Terminal.Notice($"Merged run {outcome.Description.Id} in {folder}");
            outcome = await outcome.WithFitAsync(fitter, stop);
        }

        Terminal.Print(parsed.GetValue(_json), outcome.ToJson, outcome.ToText);
    }
}
