using System.Runtime.CompilerServices;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Configuration;
using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Pipeline.Feeds;
using PehStream.Pipeline.Journal;

namespace PehStream.Pipeline;

/// <summary>
/// Reads a run's settings and tables from its folder, also while another process writes it. Each call reads the log anew
/// and streams its rows, so a reader holds nothing open and needs no disposing.
/// </summary>
public sealed class RunReader
{
    private readonly RunFolder _folder;
    private readonly Action<string>? _onNotice;

    /// <summary>Opens a run that is already there.</summary>
    /// <param name="folder">The run's folder.</param>
    /// <param name="onNotice">Told when a table stops short: the run is still going, was killed, or is one share.</param>
    /// <exception cref="InputException">The folder holds no run, or one that cannot be read.</exception>
    public RunReader(string folder, Action<string>? onNotice = null)
    {
        ArgumentNullException.ThrowIfNull(folder);
        _folder = new RunFolder(folder);
        _onNotice = onNotice;

        RunDescription run = _folder.ReadDescription();
        Id = run.Id;
        InputKind = Names.Of(run.Settings.Input.Kind);
    }

    /// <summary>Tells this run from any other. Every call refuses a folder that has since been given to another.</summary>
    public string Id { get; }

    /// <summary>What the run searches: <c>simulation</c>, <c>strain</c>, <c>samples</c> or <c>custom</c>.</summary>
    public string InputKind { get; }

    /// <summary>Opens a run that may be starting at the same moment. It waits for up to ten seconds.</summary>
    /// <param name="folder">The run's folder.</param>
    /// <param name="onNotice">Told when a table stops short, because the run is still going or was killed.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public static async Task<RunReader> WaitForAsync(
        string folder, Action<string>? onNotice = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(folder);
        await LogTail.WaitForRunAsync(new RunFolder(folder), cancellationToken);
        return new RunReader(folder, onNotice);
    }

    /// <summary>Every setting by its dotted key, as the text that an override would give.</summary>
    public IReadOnlyDictionary<string, string> ReadSettings() => SettingsJson.Texts(ReadDescription().Settings);

    /// <summary>The full paths of the files that the run searches, if it has any.</summary>
    public IReadOnlyList<string> ReadInputFiles() => ReadDescription().Settings.Input.Files;

    /// <summary>The totals so far, and whether and how the run has ended.</summary>
    public RunSummary ReadSummary()
    {
        using var log = new LogTail(_folder, ReadDescription());
        _ = log.ReadAvailable(CancellationToken.None).Count();
        return new RunSummary(log.Checkpoint, log.Ending, wallTime: TimeSpan.Zero);
    }

    /// <summary>The triggers that the log holds now, in order.</summary>
    public IEnumerable<Trigger> ReadTriggers() => ReadEntries(ReadDescription()).SelectMany(TriggersIn);

    /// <summary>The triggers that were louder than all before them.</summary>
    public IEnumerable<Trigger> ReadRecords() => ReadTriggers().Where(trigger => trigger.IsRecord);

    /// <summary>The mergers and glitches that the emulator added, in order.</summary>
    public IEnumerable<Injection> ReadInjections() =>
        ReadEntries(ReadDescription(), withInjections: true).SelectMany(InjectionsIn);

    /// <summary>
    /// The live time, in order; in a network, that with two or more detectors. In a run that is still going, the last segment
    /// may yet grow.
    /// </summary>
    public IEnumerable<Segment> ReadSegments() => ReadSegments(ReadDescription(), detector: null);

    /// <summary>One detector's own live time, in order.</summary>
    /// <param name="ifo">Its name.</param>
    /// <exception cref="InputException">The run has no such detector.</exception>
    public IEnumerable<Segment> ReadSegmentsOf(string ifo)
    {
        RunDescription run = ReadDescription();
        int detector = Array.IndexOf(run.Settings.Ifos, ifo);
        if (detector < 0)
        {
            throw new InputException($"The run has no detector '{ifo}'. It has {string.Join(", ", run.Settings.Ifos)}.");
        }

        return ReadSegments(run, detector);
    }

    /// <summary>A network's events, in order, each with the false-alarm rate that it was announced with.</summary>
    /// <exception cref="InputException">The run has one detector.</exception>
    public IEnumerable<NetworkEvent> ReadEvents() => ReadEntries(ReadNetwork()).SelectMany(EventsIn);

    /// <summary>The same events, each with its false-alarm rate from the slides of the whole run.</summary>
    /// <exception cref="InputException">The run has one detector.</exception>
    public IEnumerable<NetworkEvent> ReadCatalog() => GatherEvents(ReadNetwork()).Catalog();

    /// <summary>How often the slides of the whole run reach each rank, for each combination of live detectors.</summary>
    /// <exception cref="InputException">The run has one detector.</exception>
    public IEnumerable<FalseAlarmRate> ReadBackground()
    {
        RunDescription run = ReadNetwork();
        return FalseAlarmRate.RowsOf(GatherEvents(run).Background.FalseAlarms(run.Settings.Ifos));
    }

    /// <summary>Every event of a network once and in order, until the run ends.</summary>
    /// <param name="afterId">The last event to leave out.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <exception cref="InputException">The run has one detector.</exception>
    public IAsyncEnumerable<NetworkEvent> FollowEventsAsync(long afterId = 0, CancellationToken cancellationToken = default) =>
        FollowEntriesAsync(ReadNetwork(), withInjections: false, cancellationToken)
            .SelectMany(EventsIn)
            .Where(row => row.Id > afterId);

    /// <summary>Every trigger once and in order, until the run ends. It waits for a killed run to be resumed.</summary>
    /// <param name="afterId">The last trigger to leave out.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public IAsyncEnumerable<Trigger> FollowTriggersAsync(long afterId = 0, CancellationToken cancellationToken = default) =>
        FollowEntriesAsync(ReadDescription(), withInjections: false, cancellationToken)
            .SelectMany(TriggersIn)
            .Where(row => row.Id > afterId);

    /// <summary>Every injection once and in order, until the run ends.</summary>
    /// <param name="afterId">The last injection to leave out.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public IAsyncEnumerable<Injection> FollowInjectionsAsync(long afterId = 0, CancellationToken cancellationToken = default) =>
        FollowEntriesAsync(ReadDescription(), withInjections: true, cancellationToken)
            .SelectMany(InjectionsIn)
            .Where(row => row.Id > afterId);

    /// <summary>Every segment of live time as soon as it is over, until the run ends.</summary>
    /// <param name="cancellationToken">Ends the wait.</param>
    public async IAsyncEnumerable<Segment> FollowSegmentsAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        RunDescription run = ReadDescription();
        IAsyncEnumerable<LogEntry> entries = FollowEntriesAsync(run, withInjections: false, cancellationToken);
        await foreach (Segment closed in entries.SelectMany(new SegmentJoiner(run.Settings).Take))
        {
            yield return closed;
        }
    }

    internal async Task ExportAsync(ExportRequest request, Stream output, CancellationToken stop)
    {
        RunDescription run = request.NeedsNetwork ? ReadNetwork() : ReadDescription();
        using var log = new LogTail(_folder, run, withInjections: request.Table == TableKind.Injections);
        IAsyncEnumerable<LogEntry> entries =
            request.Follows ? log.FollowAsync(stop) : log.ReadAvailable(stop).ToAsyncEnumerable();
        var table = ExportedTable.For(run, request, () => SumBackground(run, stop));
        await new TableExport(run, request, table).WriteAsync(entries, output, stop);
        WarnIfUnfinished(log);
    }

    /// <summary>Hands on the run's feed until it ends.</summary>
    internal async Task FollowFeedAsync(Action<FeedMessage> take, CancellationToken cancellation)
    {
        RunDescription run = ReadDescription();
        take(new FeedMessage.Run(run));
        var feed = new FeedComposer(run.Settings);
        await foreach (LogEntry entry in FollowEntriesAsync(run, withInjections: false, cancellation))
        {
            feed.Take(entry).ForEach(take);
        }
    }

    /// <summary>The triggers or events and their live time, from one pass, so that they agree even while the run grows.</summary>
    internal Observation ReadObservation(CancellationToken cancellation)
    {
        RunDescription run = ReadDescription();
        Settings settings = run.Settings;
        if (settings.IsNetwork)
        {
            return ReadNetworkObservation(run, cancellation);
        }

        // The truth table is needed only to keep glitches from counting as matches.
        using var log = new LogTail(_folder, run, withInjections: settings.Detector.GlitchRateHz > 0);
        var gathered = new TriggerGatherer();
        foreach (LogEntry.Found found in log.ReadAvailable(cancellation).OfType<LogEntry.Found>())
        {
            gathered.Add(found.Findings, settings);
        }

        Observation observation = gathered.ToObservation(settings).ForItsInput();
        return observation with { Warnings = log.Warnings() };
    }

    private static IEnumerable<Trigger> TriggersIn(LogEntry entry) => (entry as LogEntry.Found)?.Findings.Triggers ?? [];

    private static IEnumerable<Injection> InjectionsIn(LogEntry entry) => (entry as LogEntry.Found)?.Findings.Injections ?? [];

    private static IEnumerable<NetworkEvent> EventsIn(LogEntry entry) => (entry as LogEntry.Found)?.Findings.Events ?? [];

    private static IEnumerable<NetworkFindings> NetworkFindingsIn(LogTail log, CancellationToken cancellation) =>
        log.ReadAvailable(cancellation).OfType<LogEntry.Found>().Select(found => found.Findings.Network!);

    /// <summary>A resume changes the duration and the files. A new run in the same folder has another log.</summary>
    private RunDescription ReadDescription()
    {
        RunDescription run = _folder.ReadDescription();
        if (run.Id != Id)
        {
            throw new InputException($"The run {Id} in '{_folder.Path}' has been replaced by another, {run.Id}. Open it again.");
        }

        return run;
    }

    private RunDescription ReadNetwork()
    {
        RunDescription run = ReadDescription();
        NetworkKeys.ThrowIfLone(run.Settings);
        return run;
    }

    private Observation.OfEvents ReadNetworkObservation(RunDescription run, CancellationToken cancellation)
    {
        using var log = new LogTail(_folder, run);
        var gathered = new EventGatherer();
        foreach (NetworkFindings findings in NetworkFindingsIn(log, cancellation))
        {
            gathered.Add(findings);
        }

        return gathered.ToObservation(run.Settings) with { Warnings = log.Warnings() };
    }

    private Observation.OfEvents GatherEvents(RunDescription run)
    {
        Observation.OfEvents observation = ReadNetworkObservation(run, CancellationToken.None);
        foreach (string warning in observation.Warnings)
        {
            _onNotice?.Invoke(warning);
        }

        return observation;
    }

    private Background SumBackground(RunDescription run, CancellationToken cancellation)
    {
        using var log = new LogTail(_folder, run);
        var background = new Background();
        foreach (NetworkFindings findings in NetworkFindingsIn(log, cancellation))
        {
            background.Add(findings.Background);
        }

        return background;
    }

    private IEnumerable<Segment> ReadSegments(RunDescription run, int? detector)
    {
        var joiner = new SegmentJoiner(run.Settings, detector);
        foreach (Segment closed in ReadEntries(run).SelectMany(joiner.Take))
        {
            yield return closed;
        }

        foreach (Segment open in joiner.Close())
        {
            yield return open;
        }
    }

    private IEnumerable<LogEntry> ReadEntries(RunDescription run, bool withInjections = false)
    {
        using var log = new LogTail(_folder, run, withInjections);
        foreach (LogEntry entry in log.ReadAvailable(CancellationToken.None))
        {
            yield return entry;
        }

        WarnIfUnfinished(log);
    }

    private async IAsyncEnumerable<LogEntry> FollowEntriesAsync(
        RunDescription run, bool withInjections, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var log = new LogTail(_folder, run, withInjections);
        await foreach (LogEntry entry in log.FollowAsync(cancellation))
        {
            yield return entry;
        }
    }

    private void WarnIfUnfinished(LogTail log)
    {
        foreach (string warning in log.Warnings())
        {
            _onNotice?.Invoke(warning);
        }
    }
}
