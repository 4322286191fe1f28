using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace PehStream.Cli;

/// <summary>The parser's help for a command, and after it a few command lines to start from.</summary>
internal sealed class HelpWithExamples(HelpAction help) : SynchronousCommandLineAction
{
    /// <summary>By the words of the command. Each has what it does, and its arguments.</summary>
    public static IReadOnlyDictionary<string, (string Task, string Arguments)[]> Examples =>
        new Dictionary<string, (string, string)[]>
        {
            [""] =
            [
                ("Search 120 days of one emulated detector, and estimate the merger rate", "run --out runs/demo"),
                ("Do the same with two detectors that glitch", "run --config network --out runs/pair"),
                ("See the flags and examples of a command", "run --help"),
            ],
            ["run"] =
            [
                ("Search a week at a lower merger rate", "run --duration 7d --set population.bbh.r0=30 --out runs/demo"),
                ("Stand in for a live detector, or carry on after a stop", "run --config live --resume --out runs/live"),
                ("Search ten minutes of emulated strain with a bank of templates", "run --config o4 --duration 10m"),
                ("Search real strain from two detectors", "run --input H1.hdf5 L1.hdf5 --out runs/real"),
            ],
            ["merge"] = [("Join the shares that are in the subfolders of shards", "merge runs/whole shards")],
            ["samples"] = [("Save an hour of the detector's output", "samples --duration 1h > H1.f32")],
            ["inspect"] = [("List the channels of a frame file", "inspect H-H1_LOSC_4_V2-1126259446-32.gwf")],
            ["export"] =
            [
                ("Save the triggers for pandas", "export runs/demo --out triggers.parquet"),
                ("Print a network's events with their false-alarm rates", "export runs/pair --table catalog"),
                ("Print each trigger as it comes, with the live time", "export runs/live --follow --format jsonl --marks"),
            ],
            ["rates"] = [("Print the model for a merger rate of 20 Gpc^-3 yr^-1", "rates --set population.bbh.r0=20")],
            ["fit"] =
            [
                ("Fit a run under every model of star formation", "fit runs/demo --sfr all"),
                ("Fit the confident black hole mergers in GWOSC's event list",
                    "fit events.csv --selection lvk --where 'mass_2_source>3' --where 'far<1'"),
                ("Refit as a run goes on", "fit runs/live --follow"),
            ],
            ["report"] = [("Write the report of a run, finished or not", "report runs/demo --out demo.html")],
            ["ensemble"] =
            [
                ("Measure the coverage of 200 quick runs", "ensemble --level events --runs 200 --out results"),
                ("Do the third of ten shares of the work", "ensemble --runs 1000 --shard 3/10 --out results"),
            ],
            ["ensemble merge"] = [("Join the shards that were written to results", "ensemble merge results")],
            ["reproduce"] = [("Compare with the paper, in one page", "reproduce --out paper.html")],
        };

    public override bool ClearsParseErrors => true;

    public static RootCommand AddTo(RootCommand root)
    {
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        option.Action = new HelpWithExamples(new HelpAction());
        return root;
    }

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = help.Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach ((string task, string arguments) in Examples[WordsOf(parseResult.CommandResult.Command)])
        {
            output.WriteLine($"  {task}:\n    pehstream {arguments}");
        }

        return exitCode;
    }

    private static string WordsOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{WordsOf(parent)} {command.Name}".TrimStart() : "";
}
