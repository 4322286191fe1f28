using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Formats.Runs;

namespace PehStream.Formats.Feeds;

/// <summary>Gathers a feed or a run log into what a fit needs, and makes sure that no trigger is missing from it.</summary>
internal sealed class FeedCollector(string origin)
{
    private readonly TriggerGatherer _gathered = new();
    private readonly List<Trigger> _awaitingMark = [];

    public RunDescription? Description { get; private set; }

    /// <summary>Reads the truth table too if there are glitches in it, so that they are not taken for matches.</summary>
    public static Observation Read(RunFolder folder)
    {
        RunDescription run = folder.ReadDescription();
        var collector = new FeedCollector(folder.Path) { Description = run };
        using var reader = new LogReader(folder.LogPath, withInjections: run.Settings.Detector.GlitchRateHz > 0);
        foreach (LogEntry.Found found in reader.ReadToEnd().OfType<LogEntry.Found>())
        {
            collector._gathered.Add(found.Findings, run.Settings);
        }

        return collector.Snapshot();
    }

    public void Add(FeedMessage message)
    {
        switch (message)
        {
            case FeedMessage.Run run:
                Description = run.Description;
                break;
            case FeedMessage.Triggered { Trigger: var trigger }:
                CheckCount(trigger.Id - 1);
                _awaitingMark.Add(trigger);
                break;
            case FeedMessage.Live live:
                CheckCount(live.Triggers);
                _gathered.Add(_awaitingMark, live.Segments);
                _awaitingMark.Clear();
                break;
        }
    }

    /// <summary>Everything up to the last live mark.</summary>
    public Observation Snapshot()
    {
        Settings settings = Description?.Settings
            ?? throw new InputException($"{origin} lacks the run's description. Read the feed from its start.");
        return _gathered.ToObservation(settings).ForItsInput();
    }

    private void CheckCount(long expected)
    {
        if (_gathered.Count + _awaitingMark.Count is var held && expected != held)
        {
            throw new InputException(
                $"{origin} skips or repeats triggers after id {held}. A fit needs the whole feed, from its start.");
        }
    }
}
