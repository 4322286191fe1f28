using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Time;
using PehStream.Inference.Ensembles;
using PehStream.Live;
using PehStream.Live.Http;
using PehStream.Live.Nats;
using PehStream.Pipeline;

namespace PehStream.Cli.Commands;

/// <summary><c>run</c>: the chain, with its monitoring and feeds, and then a fit and a report.</summary>
internal sealed class RunCommand : Command, IStopsCleanly
{
    private readonly SettingsFlags _settings;
    private readonly StrainFlags _strain;
    private readonly Option<string?> _threads;
    private readonly Option<string?> _out;
    private readonly Option<string?> _shard;
    private readonly Option<string?> _listen;
    private readonly Option<string?> _nats;
    private readonly Option<string[]> _input;
    private readonly Option<bool> _resume;
    private readonly Option<bool> _noFit;
    private readonly Option<bool> _json;

    public RunCommand()
        : base("run", "Emulate or read detectors, search them, and fit the merger rate. With no flags, the paper's 120 days.")
    {
        _settings = new SettingsFlags(this).WithSimulation().WithPacing();
        _threads = this.Threads();
        _out = this.Text("--out", "DIR", "The run's folder. Default: a new one in runs/.");
        _resume = this.Switch("--resume", "Carry on the run in --out, or start one if there is none.");
        _shard = this.Text("--shard", "I/N", "Search one fixed share of the time, for merge. It can be run again after a kill.");
        _listen = this.Text(
            "--listen",
            "HOST:PORT|off",
            $"Where to serve the live page and /metrics. Default: 127.0.0.1:{ListenAddress.RunPort}.");
        _input = this.List(
            "--input", "FILE...|DIR|-", "Search strain or raw float32 samples, in place of the emulator.", takesSeveral: true);
        _strain = new StrainFlags(this);
        _nats = this.Text("--nats", "URL", "Publish the triggers to NATS JetStream.");
        _noFit = this.Switch("--no-fit", "Leave out the fit and the report.");
        _json = this.Json();
        SetAction(RunAsync);
    }

    public bool StopsCleanly(ParseResult parsed) => true;

    private static (double? Fraction, string Text) Progress(DetectorRun run)
    {
        Checkpoint now = run.State.Checkpoint;
        SampleRange? share = run.Plan.Settings.Share?.Range;
        long samples = Math.Max(0, now.Total.Sample - (share?.Start ?? 0));
        long? planned = share?.Length ?? run.Plan.Settings.DurationSamples;
        double? fraction = planned is > 0 ? Math.Min(1, (double)samples / planned.Value) : null;
        string reached = Durations.Rounded(SampleClock.ToSeconds(samples));
        if (run.Plan.Settings.SearchKind == SearchKind.None)
        {
            return (fraction, run.PublishedFrames is { } frames ? $"{reached} logged, {frames:N0} frames written" : reached);
        }

        string found = run.Plan.Settings.IsNetwork ? $"{now.Events:N0} events" : $"{now.Records} records";
        return (fraction, $"{reached}, {now.Triggers:N0} triggers, {found}");
    }

    /// <summary>Placing a bank takes seconds or minutes, and so does checking long files of text.</summary>
    private static Task<DetectorRun> OpenAsync(RunOptions options, CancellationToken stop)
    {
        string doing = "Opening the input";
        RunOptions watched = options with { OnPlacing = templates => doing = $"Placing the bank: {templates:N0} templates" };
        return Spinner.WhileAsync(() => (null, doing), () => DetectorRun.OpenAsync(watched, stop), stop);
    }

    /// <summary>Runs with its progress on the terminal and, unless there is no address, with its page and metrics.</summary>
    private static async Task<RunSummary> RunWatchedAsync(
        DetectorRun run, RateFitter fitter, ListenAddress? address, NatsPublisher? publisher, CancellationToken stop)
    {
        await using RunMonitor? monitor = address is null
            ? null
            : await RunMonitor.StartAsync(
                run, address, RunModel.Watch(run.State, fitter.FitterFor(run.Plan.Settings)), publisher, Terminal.Notice);
        string verb = run.Plan.IsResumed ? "Resuming" : "Writing";
        string invitation = monitor is null ? "" : $"; watch it at {monitor.Url}/";
        Terminal.Notice($"{verb} run {run.Plan.Description.Id} in {run.Plan.Folder.Path}{invitation}");

        Task<RunSummary> running = run.RunAsync(stop);
        publisher?.Start();
        await ProgressBar.ShowAsync(running, () => Progress(run));
        if (monitor is not null)
        {
            await monitor.DrainAsync();
        }

        return await running;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        RunOptions options = ReadOptions(parsed);
        var address = ListenAddress.Parse(parsed.GetValue(_listen), ListenAddress.RunPort);
        NatsAddress? nats = parsed.GetValue(_nats) is { } url ? NatsAddress.Parse(url) : null;
        var fitter = new RateFitter { Threads = options.Threads };

        using DetectorRun run = await OpenAsync(options, stop);
        await using NatsPublisher? publisher = nats is null ? null : new NatsPublisher(nats, run, Terminal.Notice);
        RunSummary summary = await RunWatchedAsync(run, fitter, address, publisher, stop);
        var outcome = new RunOutcome(run.Plan.Description, options.Folder, summary) { Run = run };

        // A run that was told to stop should do so now, and a share is fitted with the others once they are merged.
        if (!parsed.GetValue(_noFit) && summary.IsComplete && run.Plan.Settings.Share is null or { Count: 1 })
        {
            outcome = await outcome.WithFitAsync(fitter, stop);
        }

        Terminal.Print(parsed.GetValue(_json), outcome.ToJson, outcome.ToText);
        if (publisher is not null)
        {
            await publisher.DrainAsync();
        }
    }

    private RunOptions ReadOptions(ParseResult parsed)
    {
        if (parsed.GetValue(_resume) && parsed.GetValue(_out) is null)
        {
            throw new InputException("--resume needs --out, the folder of the run.");
        }

        Shard? shard = parsed.Read(_shard, Shard.Expected, Shard.Parse);
        if (shard is not null && parsed.GetValue(_out) is null)
        {
            throw new InputException("--shard needs --out, a folder of its own for each shard.");
        }

        var options = new RunOptions
        {
            Folder = parsed.GetValue(_out) ?? DefaultFolder.New(""),
            Resume = parsed.GetValue(_resume),
            Shard = shard is var (index, count) ? (index, count) : null,
            Threads = parsed.ThreadCount(_threads),
            OnNotice = Terminal.Notice,
            Configuration = _settings.Configuration(parsed),
            Overrides = _settings.Overrides(parsed),
            LastAssignments = _settings.Dedicated(parsed),
            InputFiles = parsed.All(_input),
        };
        return _strain.AddTo(options, parsed);
    }
}
