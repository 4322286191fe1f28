using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Inference.Ensembles;
using PehStream.Inference.Response;
using PehStream.Pipeline.Ensembles;
using PehStream.Reports.Pages;
using PehStream.Reports.Text;

namespace PehStream.Cli.Commands;

/// <summary><c>ensemble</c> and <c>ensemble merge</c>: many seeds through simulation and every fit.</summary>
internal sealed class EnsembleCommand : Command
{
    private const int DefaultRuns = 30;
    private const int MostRuns = 1_000_000;

    private readonly SettingsFlags _settings;
    private readonly MethodFlags _methods;
    private readonly Option<string?> _runs;
    private readonly Option<string?> _level;
    private readonly Option<string?> _sweep;
    private readonly Option<string?> _shard;
    private readonly Option<string?> _out;
    private readonly Option<string?> _threads;
    private readonly Option<bool> _json;

    public EnsembleCommand()
        : base("ensemble", "Measure each method's bias, interval width and coverage over many seeds.")
    {
        _runs = this.Text("--runs", "N", $"Seeds, counted up from --seed. Default: {DefaultRuns}.");
        _level = this.Text(
            "--level",
            Flags.Alternatives<EnsembleLevel>(),
            "Make every sample, or draw the triggers from the chain's response. Default: samples.");
        _sweep = this.Text("--sweep", "KEY=A,B,C", "Repeat it for each value of a setting.");
        _shard = this.Text("--shard", "I/N", "Do one fixed share. It can be run again after a kill.");
        _out = this.Text("--out", "DIR", "Where to write the results. Default: a new folder in runs/.");
        _settings = new SettingsFlags(this).WithSimulation();
        _methods = new MethodFlags(this);
        _threads = this.Threads();
        _json = this.Json();
        SetAction(RunAsync);

        var merge = new Command("merge", "Join the shards of an ensemble into the one-machine result.");
        Argument<string> folder = merge.Positional("DIR", "The --out of the shards.");
        Option<bool> json = merge.Json();
        merge.SetAction((parsed, _) =>
        {
            string shards = parsed.GetRequiredValue(folder);
            return PublishAsync(ShardMerger.Merge(shards), shards, parsed.GetValue(json));
        });
        Subcommands.Add(merge);
    }

    private static (string Key, string[] Values)? ParseSweep(string text) =>
        text.Split('=', 2) is [var key, var values] ? (key.Trim(), values.Split(',', StringSplitOptions.TrimEntries)) : null;

    /// <summary>Prints the result, and with a folder also saves it and its figures.</summary>
    private static async Task PublishAsync(EnsembleResult result, string? folder, bool asJson)
    {
        if (folder is not null)
        {
            Terminal.Notice($"Report: {await EnsembleReport.SaveAsync(result, folder)}");
        }

        var tables = new EnsembleTables(result);
        Terminal.Print(asJson, tables.ToJson, tables.ToText);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        EnsemblePlan plan = ReadPlan(parsed);
        int threads = parsed.ThreadCount(_threads);
        Shard shard = parsed.Read(_shard, Shard.Expected, Shard.Parse) ?? Shard.Whole;
        bool isWhole = shard.Count == 1;
        if (!isWhole && parsed.GetValue(_out) is null)
        {
            throw new InputException("--shard needs --out, the same for every shard.");
        }

        string folder = parsed.GetValue(_out) ?? DefaultFolder.New("ensemble-");
        using var file = new ShardFile(folder, shard, PlanJson.Write(plan));
        ShardContents contents = file.Contents;
        Terminal.Notice($"Writing {contents.Path}; the same command with --out '{folder}' carries it on.");

        int total = contents.Tasks.Count();
        (int Point, int Run)[] missing = [.. contents.Tasks.Except(contents.DoneTasks)];
        Task running = Task.Run(() => EnsembleRunner.RunAsync(plan, missing, file.Append, threads, stop), CancellationToken.None);
        await ProgressBar.ShowAsync(running, () =>
            ((double)contents.Results.Count / Math.Max(1, total), $"{contents.Results.Count} of {total} runs"));

        var result = new EnsembleResult(contents.Outline, contents.Results);
        await PublishAsync(result, isWhole ? folder : null, parsed.GetValue(_json));
    }

    private EnsemblePlan ReadPlan(ParseResult parsed)
    {
        Settings settings = _settings.ResolveFinite(parsed);
        string? key = null;
        SweepPoint[] points = [new SweepPoint(null, settings)];
        if (parsed.Read(_sweep, "KEY=A,B,C, such as population.bbh.r0=30,300", ParseSweep) is { } sweep)
        {
            key = sweep.Key == "r0" ? $"population.{settings.Populations[0].Name}.r0" : sweep.Key;
            points = Array.ConvertAll(sweep.Values, value =>
                new SweepPoint(value, SettingsResolver.Apply(settings, [new Assignment(key, value, _sweep.Name)])));
        }

        if (points.Any(point => point.Settings.DurationSamples is null))
        {
            throw new InputException("--sweep cannot take a duration of forever.");
        }

        foreach (SweepPoint point in points)
        {
            StrainKeys.ThrowIfBeyondPulses(point.Settings, "A search of strain gives no r0 to compare.");
        }

        if (points.Any(point => point.Settings.SearchKind != SearchKind.Window))
        {
            throw new InputException($"An ensemble needs {StrainKeys.SearchKindKey} to be window.");
        }

        EnsembleLevel level = parsed.Choice<EnsembleLevel>(_level) ?? EnsembleLevel.Samples;
        if (level == EnsembleLevel.Events && points.Any(point => point.Settings.Search.ThresholdSnr < ChainResponse.LowestSnr))
        {
            throw new InputException(
                $"--level events needs a search.threshold of {ChainResponse.LowestSnr} or more. Use --level samples.");
        }

        int runs = (int?)parsed.Integer(_runs, 1, MostRuns) ?? DefaultRuns;
        return new EnsemblePlan(runs, level, key, points, _methods.Read(parsed));
    }
}
