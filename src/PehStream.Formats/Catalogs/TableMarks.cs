using PehStream.Formats.Feeds;

namespace PehStream.Formats.Catalogs;

/// <summary>Finds the run's description and live-time marks in a table that was exported with them.</summary>
internal static class TableMarks
{
    private const string RunMark = "{\"type\":\"run\"", LiveMark = "{\"type\":\"live\"";

    public static List<FeedMessage> In(string text, string name)
    {
        List<FeedMessage> marks = [];
        foreach ((int index, string line) in text.Contains(RunMark, StringComparison.Ordinal) ? text.Split('\n').Index() : [])
        {
            string json = line.TrimStart('#', ' ');
            if (json.StartsWith(RunMark, StringComparison.Ordinal) || json.StartsWith(LiveMark, StringComparison.Ordinal))
            {
                marks.Add(FeedMessage.Parse(json, $"{name}, line {index + 1}")!);
            }
        }

        return marks;
    }
}
