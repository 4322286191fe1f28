using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;

namespace PehStream.Live.Nats;

/// <summary>What a stream lacks of some messages, each with the cursor that it brings the stream to.</summary>
/// <param name="run">The run that the stream carries.</param>
/// <param name="cursor">How much of the log the stream holds.</param>
/// <param name="lastType">The type of the stream's last message, or null if it is empty.</param>
internal sealed class UnpublishedMessages(RunDescription run, FeedCursor cursor, string? lastType)
{
    private readonly List<(FeedMessage Message, FeedCursor Cursor)> _messages = [];
    private FeedCursor _cursor = cursor;
    private string? _lastType = lastType;

    public IReadOnlyList<(FeedMessage Message, FeedCursor Cursor)> InOrder => _messages;

    private bool IsClosed => _lastType == FeedMessage.End.Name;

    /// <summary>Adds those of a log entry's messages that the stream lacks.</summary>
    public void Add(LogEntry entry, List<FeedMessage> messages)
    {
        // A run that has gone on is opened at once, or followers would take it for ended while its marks are held back.
        bool hasGoneOn = entry is LogEntry.Found found && found.Findings.Checkpoint.ReachedSample > _cursor.Sample;
        if (_lastType is null || (IsClosed && hasGoneOn))
        {
            Open();
        }

        foreach (FeedMessage message in messages)
        {
            switch (message)
            {
                case FeedMessage.Triggered triggered:
                    AppendData(triggered, _cursor with { TriggerId = triggered.Trigger.Id });
                    break;
                case FeedMessage.Announced announced when announced.Event.Id > _cursor.EventId:
                    AppendData(announced, _cursor with { EventId = announced.Event.Id });
                    break;
                case FeedMessage.Slid slides when IsNew(slides):
                    AppendData(slides, _cursor);
                    break;
                case FeedMessage.LiveMark mark:
                    AppendIfNew(mark);
                    break;
                case FeedMessage.End when !IsClosed:
                    Append(message, _cursor);
                    break;
            }
        }
    }

    /// <summary>A background comes just before its mark, so it is as new as that is, unless it was the last to be sent.</summary>
    private bool IsNew(FeedMessage.Slid slides) =>
        run.Settings.ToSample(slides.TimeGps) > _cursor.Sample && _lastType != FeedMessage.Slid.Name;

    private void AppendIfNew(FeedMessage.LiveMark mark)
    {
        // A log that was cut and done again has other frames, which may overlap what the broker holds.
        long sample = run.Settings.ToSample(mark.TimeGps);
        bool isBehindEvents = mark.Events < _cursor.EventId;
        if (!isBehindEvents && (sample > _cursor.Sample || _lastType == FeedMessage.Triggered.Name))
        {
            FeedMessage.LiveMark newPart = mark.Since(run.Settings.ToGps(_cursor.Sample));
            AppendData(newPart, _cursor with { Sample = Math.Max(_cursor.Sample, sample) });
        }
    }

    private void AppendData(FeedMessage message, FeedCursor next)
    {
        if (IsClosed)
        {
            Open();
        }

        Append(message, next);
    }

    /// <summary>A stream opens with the run's description, and does so again after it was closed.</summary>
    private void Open() => Append(new FeedMessage.Run(run), _cursor);

    private void Append(FeedMessage message, FeedCursor next)
    {
        _messages.Add((message, next));
        _cursor = next;
        _lastType = message.Type;
    }
}
