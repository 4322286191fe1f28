using System.CommandLine;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Feeds;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Live.Nats;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Cli.Options;

/// <summary>The SOURCE of <c>fit</c> and <c>report</c>, and the flags that say how to read a table.</summary>
internal sealed class SourceFlags(Command command)
{
    private readonly Argument<string> _source = command.Positional(
        "SOURCE", "A run folder, a table, - for standard input, or a NATS URL.");
    private readonly SettingsFlags _settings = new(command);
    private readonly Option<string?> _duration = command.Text("--duration", "120d", "The live time of a table.");
    private readonly Option<string[]> _segments = command.List(
        "--segments", "FILE...", "Lists of a table's live time, as start and end.", takesSeveral: true);
    private readonly Option<string?> _start = command.Text("--start-gps", "T", "Where --duration starts.");
    private readonly Option<string?> _time = command.Text("--time-column", "NAME", "The column of times.");
    private readonly Option<string?> _timeFormat = command.Text(
        "--time-format", "NAME", $"One of {Flags.Listed<TimeFormat>()}. Default: by what the table says, and its values.");
    private readonly Option<string?> _amplitude = command.Text("--amplitude-column", "NAME", "The column of brightnesses.");
    private readonly Option<string?> _distance = command.Text(
        "--distance-column", "NAME", "The column of luminosity distances, or of redshifts.");
    private readonly Option<string?> _distanceUnit = command.Text(
        "--distance-unit", "NAME", "Such as Gpc, Mly or redshift. Default: what the table says, or Mpc.");
    private readonly Option<string?> _table = command.Text("--table", "NAME", "Which table, in a file that has several.");
    private readonly Option<string?> _duplicates = command.Text(
        "--duplicate-seconds", "S", "Rows this close are one event; 0 for never. Default: by what chance allows.");
    private readonly Option<string[]> _where = command.List(
        "--where", "'COLUMN>VALUE'", "Keep only the rows that pass: a number, a date or a text. Repeatable.");

    /// <summary>The source as it may be shown: without credentials.</summary>
    public string Name(ParseResult parsed) =>
        NatsAddress.IsUrl(Source(parsed)) ? $"{NatsAddress.Parse(Source(parsed))}" : TextFile.Describe(Source(parsed));

    /// <summary>The source if it is a folder, and otherwise null.</summary>
    public string? Folder(ParseResult parsed) => Directory.Exists(Source(parsed)) ? Source(parsed) : null;

    /// <summary>The files that are read, which no output may replace.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed) => [Source(parsed), .. parsed.All(_segments)];

    public RateFitter NewFitter(ParseResult parsed, int threads) =>
        new() { Threads = threads, Configuration = _settings.Configuration(parsed), Overrides = _settings.Overrides(parsed) };

    /// <summary>Fits what the source holds now.</summary>
    public Task<RateFit> FitAsync(ParseResult parsed, RateFitter fitter, FitOptions options, CancellationToken stop)
    {
        Task<RateFit> Step() => ReadAndFitAsync(parsed, fitter, options, stop);

        // The terminal may be where a stream's rows are typed, or where the writer of a pipe shows its own progress.
        return InputFiles.IsPipe(Source(parsed)) ? Step() : Spinner.WhileAsync($"Fitting {Name(parsed)}", Step, stop);
    }

    public async Task ReadFeedAsync(ParseResult parsed, bool follows, Action<FeedMessage> take, CancellationToken stop)
    {
        string source = Source(parsed);
        if (source == TextFile.StandardInput || File.Exists(source))
        {
            throw new InputException("--follow needs a run folder or a NATS URL, not a table.");
        }

        RefuseTableFlags(parsed);
        if (NatsAddress.IsUrl(source))
        {
            await new NatsFeed(NatsAddress.Parse(source), follows, Terminal.Notice).ReadAsync(take, stop);
            return;
        }

        RunReader run = await RunReader.WaitForAsync(source, onNotice: null, stop);
        await run.FollowFeedAsync(take, stop);
    }

    private async Task<RateFit> ReadAndFitAsync(ParseResult parsed, RateFitter fitter, FitOptions options, CancellationToken stop)
    {
        if (Folder(parsed) is { } folder)
        {
            RefuseTableFlags(parsed);
            return fitter.FitRun(new RunReader(folder), options, stop);
        }

        if (NatsAddress.IsUrl(Source(parsed)))
        {
            var collector = new FeedCollector(Name(parsed));
            await ReadFeedAsync(parsed, follows: false, collector.Add, stop);
            return fitter.FitOfRun(collector.Snapshot(), options);
        }

        return fitter.FitTable(Source(parsed), Table(parsed), options);
    }

    private string Source(ParseResult parsed) => parsed.GetRequiredValue(_source);

    private TableOptions Table(ParseResult parsed) => new()
    {
        TimeColumn = parsed.GetValue(_time),
        TimeFormat = parsed.Read(_timeFormat, Flags.OneOf<TimeFormat>(), TimeFormats.Parse),
        AmplitudeColumn = parsed.GetValue(_amplitude),
        DistanceColumn = parsed.GetValue(_distance),
        DistanceUnit = parsed.GetValue(_distanceUnit),
        Table = parsed.GetValue(_table),
        DuplicateSeconds = parsed.Number(_duplicates, Limits.DuplicateSeconds),
        Conditions = parsed.All(_where),
        SegmentFiles = parsed.All(_segments),
        DurationSeconds = parsed.Seconds(_duration),
        StartGps = parsed.Number(_start, Limits.TimeGps),
    };

    private void RefuseTableFlags(ParseResult parsed)
    {
        Option[] tableFlags =
            [_duration, _segments, _start, _time, _timeFormat, _amplitude, _distance, _distanceUnit, _table, _duplicates, _where];
        bool hasSettings = _settings.Configuration(parsed) is not null
            || _settings.Overrides(parsed).Any(each => !each.StartsWith("population.", StringComparison.Ordinal));
        if (hasSettings || tableFlags.Any(flag => parsed.GetResult(flag) is { Tokens.Count: > 0 }))
        {
            throw new InputException(
                "A run brings its own settings and live time. --config, --set, --duration, --segments, "
                    + "--where and the column flags are for tables. Only a search of strain takes --set, for its population.");
        }
    }
}
