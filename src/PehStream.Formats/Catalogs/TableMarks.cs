using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;

namespace PehStream.Formats.Catalogs;

/// <summary>The run's description, live marks and end mark in a table that was exported with them.</summary>
internal sealed class TableMarks
{
    private const string RunMark = "{\"type\":\"run\"";

    private static readonly string[] Starts =
        [RunMark, "{\"type\":\"live\"", "{\"type\":\"end\"", "{\"type\":\"event\"", "{\"type\":\"background\""];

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

    /// <summary>
    /// Finds the marks, and takes those out of the text that can be longer than any row may be, or pass for one.
    /// </summary>
    public static (TableMarks? Marks, string Text) Split(string text, string name)
    {
        if (!text.Contains(RunMark, StringComparison.Ordinal))
        {
            return (null, text);
        }

        List<FeedMessage> marks = [];
        string[] lines = text.Split('\n');
        for (int i = 0; i < lines.Length; i++)
        {
            string json = lines[i].TrimStart('#', ' ');
            if (!Starts.Any(start => json.StartsWith(start, StringComparison.Ordinal)))
            {
                continue;
            }

            FeedMessage mark = FeedMessage.Parse(json, $"{name}, line {i + 1}")!;
            marks.Add(mark);
            if (mark is FeedMessage.Run or FeedMessage.Slid or FeedMessage.Announced)
            {
                lines[i] = "";
            }
        }

        FeedMessage.Run[] runs = [.. marks.OfType<FeedMessage.Run>().DistinctBy(run => run.Description.Id)];
        if (runs.Length > 1)
        {
            throw new InputException($"{name} has the marks of {runs.Length} runs. Fit each run's export alone.");
        }

        TableMarks? found = runs.Length == 0 ? null : new TableMarks(name, runs[0], marks);
        return (found, string.Join('\n', lines));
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
