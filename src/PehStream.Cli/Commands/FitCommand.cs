using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Export;
using PehStream.Formats.Storage;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Live;
using PehStream.Live.Http;
using PehStream.Reports.Text;

namespace PehStream.Cli.Commands;

/// <summary><c>fit</c>: the merger rate from a run, a feed or a table.</summary>
internal sealed class FitCommand : Command, IStopsCleanly
{
    private readonly SourceFlags _source;
    private readonly FitFlags _fit;
    private readonly Option<string?> _significance, _listen, _threads;
    private readonly Option<bool> _follow, _json;

    public FitCommand()
        : base("fit", "Estimate the merger rate from triggers or a catalog.")
    {
        _fit = new FitFlags(this);
        _source = new SourceFlags(this);
        _significance = this.Text("--p-astro", "FILE", "Write each trigger's false-alarm rate and p_astro, as CSV.");
        _follow = this.Switch("--follow", "Refit as a run goes on, until it ends.");
        _listen = this.Text(
            "--listen", "HOST:PORT|off", $"Where --follow serves /metrics. Default: 127.0.0.1:{ListenAddress.FitPort}.");
        _threads = this.Threads();
        _json = this.Json();
        SetAction(FitAsync);
    }

    public bool StopsCleanly(ParseResult parsed) => parsed.GetValue(_follow);

    private static void PrintProgress(FitResult result)
    {
        string estimate = result.Best is { } best
            ? $"r0 {FitTables.WithInterval(best)} by {Names.Of(best.Method)}"
            : result.Skipped.Select(each => each.Reason).FirstOrDefault() ?? "no r0 from this input";
        Terminal.Notice($"{Durations.Rounded(result.Observation.LiveTime.Seconds)}, {result.Events:N0} events: {estimate}");
        result.Warnings.ForEach(Terminal.Warn);
    }

    private static async Task WriteSignificanceAsync(string path, Observation observation, FitOptions options, Fitter fitter)
    {
        var triggers =
            observation as Observation.OfTriggers
            ?? throw new InputException("--p-astro needs the chain's triggers, not a catalog.");
        await OutputFile.WriteAsync(path, inPlace: false, output =>
        {
            using var table = new CsvTableWriter(output, ["id", "time", "snr", "far", "p_astro"]);
            foreach ((ObservedTrigger trigger, double? falseAlarmHz, double? chance) in fitter.Significances(triggers, options))
            {
                table.Write([trigger.Id, trigger.TimeGps, trigger.Snr, falseAlarmHz, chance]);
            }

            table.Flush();
            return Task.CompletedTask;
        });
    }

    private async Task FitAsync(ParseResult parsed, CancellationToken stop)
    {
        FitOptions options = _fit.Read(parsed);
        int threads = parsed.ThreadCount(_threads);
        string? significancePath = parsed.GetValue(_significance) is { } path
            ? OutputFile.Checked(path, _source.Inputs(parsed))
            : null;
        var address = ListenAddress.Parse(parsed.GetValue(_listen), ListenAddress.FitPort);

        Observation observation;
        Fitter? fitter = null;
        if (parsed.GetValue(_follow))
        {
            var follower = new FitFollower(_source.Name(parsed), options, threads, Terminal.Notice, PrintProgress);
            observation = await follower.FollowAsync(
                (take, cancellation) => _source.ReadFeedAsync(parsed, follows: true, take, cancellation), address, stop);

            // A folder has more than its feed: the truth table, by which a glitch is told from a signal.
            observation = _source.Folder(parsed) is null ? observation : await _source.ReadAsync(parsed, CancellationToken.None);
            fitter = follower.Fitter;
        }
        else
        {
            observation = await _source.ReadAsync(parsed, stop);
        }

        fitter ??= new Fitter(observation.Settings, threads);
        FitResult result = FlagNames.In(fitter.Fit(observation, options));
        if (!StopsCleanly(parsed))
        {
            stop.ThrowIfCancellationRequested();
        }

        if (significancePath is not null)
        {
            await WriteSignificanceAsync(significancePath, observation, options, fitter);
        }

        Terminal.Print(parsed.GetValue(_json), () => FitJson.Of(result), () => FitText.Of(result));
    }
}
