using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Export;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>The run's description, live marks and end mark in a table that was exported with them.</summary>
internal sealed class TableMarks
{
    private readonly string _table;
    private readonly FeedMessage.Run _run;
    private readonly FeedMessage.LiveMark[] _liveMarks;
    private readonly bool _hasEnded;

    private TableMarks(string table, FeedMessage.Run run, List<FeedMessage> marks)
    {
        _table = table;
        _run = run;
        _liveMarks = [.. marks.OfType<FeedMessage.LiveMark>()];
        _hasEnded = marks[^1] is FeedMessage.End;
        Messages = marks;
    }

    public IReadOnlyList<FeedMessage> Messages { get; }

    public Settings Settings => _run.Description.Settings;

    /// <summary>The length of the live time, if that is all that is known of it.</summary>
    public double? StatedLiveSeconds { get; private init; }

    /// <summary>The id of the last trigger, or in a network the last event, that the marks vouch for.</summary>
    public long LastId => _liveMarks.Select(RowsBefore).DefaultIfEmpty().Max();

    /// <summary>
    /// The table must have every row from this id on. It may have begun inside the stretch of its first mark.
    /// </summary>
    public long FirstCertainId
    {
        get
        {
            FeedMessage.LiveMark? first = _liveMarks.FirstOrDefault();
            return first is not null && HasEarlierLiveTime(first) ? RowsBefore(first) + 1 : 1;
        }
    }

    /// <summary>Null if the file has none.</summary>
    public static TableMarks? Of(TableFile file)
    {
        List<FeedMessage> marks = [.. file.Marks.Select(mark => FeedMessage.Parse(mark.Json, mark.Place)).OfType<FeedMessage>()];
        FeedMessage.Run[] runs = [.. marks.OfType<FeedMessage.Run>().DistinctBy(run => run.Description.Id)];
        if (runs.Length > 1)
        {
            throw new InputException($"{file.Name} has the marks of {runs.Length} runs. Fit each run's export alone.");
        }

        return runs.Length == 0 ? null : new TableMarks(file.Name, runs[0], marks);
    }

    /// <summary>What an export in HDF5 or Parquet says of its run without marks. Null for any other table.</summary>
    public static TableMarks? InMetadata(InputTable table)
    {
        if (table.Stated(RunAttributes.RunKey) is not ['{', .. var fields]
            || Numbers.Parse(table.Stated(RunAttributes.LiveSecondsKey)) is not { } liveSeconds)
        {
            return null;
        }

        string message = $"{{\"type\":\"run\",\"wire_version\":{FeedMessage.WireVersion},{fields}";
        var run = (FeedMessage.Run)FeedMessage.Parse(message, $"The run in {table.Name}")!;

        // The live time is that of the rows, whether or not the run had ended.
        return new TableMarks(table.Name, run, [run, new FeedMessage.End(IsComplete: true)]) { StatedLiveSeconds = liveSeconds };
    }

    /// <summary>
    /// The marks' live time. If the table begins after trigger 1, that should start at the trigger before its first. A mark
    /// that was not cut to that, as in the first release, starts on a whole second instead, and has triggers that the table
    /// lacks. The live time then starts at the table's first trigger, which is not counted.
    /// </summary>
    public LiveTime LiveTimeFor((long Id, double Gps)? firstTrigger, List<string> notes)
    {
        Segment[] segments = [.. _liveMarks.SelectMany(mark => mark.Segments)];
        if (firstTrigger is not { Id: > 1 } first || segments.Length == 0 || !IsWholeSecond(segments[0].StartGps))
        {
            return new LiveTime(segments);
        }

        notes.Add($"The marks reach back before trigger {first.Id}, the table's first, so the live time starts just after it.");
        return new LiveTime(_liveMarks.SelectMany(mark => mark.Since(Math.BitIncrement(first.Gps)).Segments));
    }

    public IEnumerable<string> Warnings()
    {
        double reachedGps = _liveMarks.Select(mark => mark.TimeGps).DefaultIfEmpty(Settings.StartGps).Max();
        IEnumerable<string> warnings = _run.Warnings(_table);
        long triggers = _liveMarks.Select(mark => mark.Triggers).DefaultIfEmpty().Max();
        return _hasEnded ? warnings : warnings.Append(UnfinishedRun.Warning(_table, Settings, reachedGps, triggers));
    }

    private static long RowsBefore(FeedMessage.LiveMark mark) => mark.Events ?? mark.Triggers;

    /// <summary>Whether a mark counts more live time than its own segments hold, with a sample to spare for rounding.</summary>
    private static bool HasEarlierLiveTime(FeedMessage.LiveMark mark)
    {
        double ownSeconds = mark.Segments.Sum(each => each.Seconds);
        return mark.LiveSeconds > ownSeconds + SampleClock.ToSeconds(1);
    }

    private bool IsWholeSecond(double gps) => SampleClock.ToSamples(gps - Settings.StartGps) % SampleClock.RateHz == 0;
}
