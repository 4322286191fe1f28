using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core.Results;
using PehStream.Formats.Export;
using PehStream.Formats.Storage;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Live;
using PehStream.Live.Http;
using PehStream.Pipeline;
using PehStream.Reports.Text;

namespace PehStream.Cli.Commands;

/// <summary><c>fit</c>: the merger rate from a run, a feed or a table.</summary>
internal sealed class FitCommand : Command, IStopsCleanly
{
    private readonly SourceFlags _source;
    private readonly FitFlags _fit;
    private readonly Option<string?> _significance;
    private readonly Option<string?> _listen;
    private readonly Option<string?> _threads;
    private readonly Option<bool> _follow;
    private readonly Option<bool> _json;

    public FitCommand()
        : base("fit", "Estimate the merger rate from triggers or a catalog.")
    {
        _fit = new FitFlags(this);
        _source = new SourceFlags(this);
        _significance = this.Text("--p-astro", "FILE", "Write each trigger's or event's false-alarm rate and p_astro, as CSV.");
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

    private static Task WriteSignificancesAsync(string path, RateFit fit)
    {
        IEnumerable<Significance> significances = fit.Significances();
        string[] columns = ["id", "time", "snr", "far", "p_astro", "rank"];
        int count = fit.Details.Observation.Settings.IsNetwork ? columns.Length : columns.Length - 1;
        return OutputFile.WriteAsync(path, inPlace: false, output =>
        {
            using var table = new CsvTableWriter(output, columns[..count]);
            foreach (Significance each in significances)
            {
                object?[] cells = [each.Id, each.TimeGps, each.Snr, each.FalseAlarmHz, each.AstrophysicalChance, each.Rank];
                table.Write(cells[..count]);
            }

            table.Flush();
            return Task.CompletedTask;
        });
    }

    private async Task FitAsync(ParseResult parsed, CancellationToken stop)
    {
        FitOptions options = _fit.Read(parsed);
        RateFitter fitter = _source.NewFitter(parsed, parsed.ThreadCount(_threads));
        string? significancePath = parsed.GetValue(_significance);
        if (significancePath is not null)
        {
            OutputFile.Checked(significancePath, [.. _source.Inputs(parsed), .. _fit.Inputs(parsed)]);
        }

        var address = ListenAddress.Parse(parsed.GetValue(_listen), ListenAddress.FitPort);
        RateFit fit;
        if (parsed.GetValue(_follow))
        {
            fit = await FollowAsync(parsed, fitter, options, address, stop);
        }
        else
        {
            fit = await _source.FitAsync(parsed, fitter, options, stop);
            stop.ThrowIfCancellationRequested();
        }

        if (significancePath is not null)
        {
            await WriteSignificancesAsync(significancePath, fit);
        }

        FitResult result = FlagNames.In(fit.Details);
        Terminal.Print(parsed.GetValue(_json), () => FitJson.Of(result), () => FitText.Of(result));
    }

    private async Task<RateFit> FollowAsync(
        ParseResult parsed, RateFitter fitter, FitOptions options, ListenAddress? address, CancellationToken stop)
    {
        var follower = new FitFollower(_source.Name(parsed), options, fitter, Terminal.Notice, PrintProgress);
        Observation followed = await follower.FollowAsync(
            (take, cancellation) => _source.ReadFeedAsync(parsed, follows: true, take, cancellation), address, stop);

        // A folder has more than its feed: the truth table, by which a glitch is told from a signal.
        return _source.Folder(parsed) is { } folder
            ? fitter.FitRun(new RunReader(folder), options, CancellationToken.None)
            : fitter.FitOfRun(followed, options);
    }
}
