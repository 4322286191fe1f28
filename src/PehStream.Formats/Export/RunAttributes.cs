using PehStream.Formats.Feeds;

namespace PehStream.Formats.Export;

/// <summary>What a format with room for metadata keeps of the marks: the run's description, and the table's live time.</summary>
internal sealed class RunAttributes(bool startsAfterId)
{
    public const string RunKey = "run";
    public const string LiveSecondsKey = "live_seconds";

    private double? _secondsBeforeTable;

    public string? RunJson { get; private set; }

    public double LiveSeconds { get; private set; }

    public void Take(FeedMessage mark)
    {
        if (mark is FeedMessage.Run run)
        {
            RunJson = run.Description.ToJson().ToJsonString();
        }
        else if (mark is FeedMessage.LiveMark live)
        {
            // A mark counts from the start of the run, and a table that starts after an id does not.
            _secondsBeforeTable ??= live.LiveSeconds - live.Segments.Sum(segment => segment.Seconds);
            LiveSeconds = live.LiveSeconds - (startsAfterId ? _secondsBeforeTable.Value : 0);
        }
    }
}
