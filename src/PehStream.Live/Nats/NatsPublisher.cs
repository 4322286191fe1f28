using NATS.Client.Core;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Live.Nats;

/// <summary>
/// Copies a run's log to JetStream. After any failure it asks the broker what it holds, and carries on from there.
/// </summary>
internal sealed class NatsPublisher(NatsAddress address, DetectorRun run, Action<string> notify) : IAsyncDisposable
{
    private const int BatchMessages = 1024;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Long enough for a cluster to elect a leader.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly CancellationTokenSource _giveUp = new();
    private Task _publishing = Task.CompletedTask;
    private long _confirmedId, _batches;
    private string? _trouble;

    public NatsAddress Address => address;

    /// <summary>Until the broker has answered once, every trigger counts.</summary>
    public long Backlog => Math.Max(0, run.State.Checkpoint.Triggers - Interlocked.Read(ref _confirmedId));

    public void Start() => _publishing = Task.Run(PublishAsync);

    /// <summary>After the run, waits for the broker to take the rest.</summary>
    /// <exception cref="IOException">It did not.</exception>
    public async Task DrainAsync()
    {
        await Progress.WaitWhileMadeAsync(() => _publishing.IsCompleted, () => Interlocked.Read(ref _batches), Patience);
        if (!_publishing.IsCompleted)
        {
            throw new IOException(
                $"The run ended with a backlog of up to {Backlog} triggers and the end mark for NATS at {address} "
                    + $"({_trouble ?? "no answer"}).\n"
                    + $"The log holds them all. To deliver them, run again with `Resume` `Folder` '{run.Plan.Folder.Path}' "
                    + "and the same `natsAddress`.");
        }

        await _publishing;
    }

    public async ValueTask DisposeAsync()
    {
        await _giveUp.CancelAsync();
        await _publishing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _giveUp.Dispose();
    }

    private async Task PublishAsync()
    {
        while (true)
        {
            try
            {
                await using NatsConnection connection = address.NewConnection();
                await CopyAsync(await NatsStream.OpenAsync(connection, run.Plan.Description, _giveUp.Token));
                return;
            }
            catch (Exception error) when (!_giveUp.IsCancellationRequested)
            {
                // Whatever the cause, such as a bad certificate file, it can be mended while the run goes on.
                if (Interlocked.Exchange(ref _trouble, error.GetBaseException().Message) is null)
                {
                    notify($"NATS at {address} is not taking messages ({_trouble}). The run carries on, and they follow later.");
                }

                await Task.Delay(RetryInterval, _giveUp.Token);
            }
        }
    }

    private async Task CopyAsync(NatsStream stream)
    {
        Interlocked.Exchange(ref _confirmedId, stream.Cursor.TriggerId);
        var feed = new FeedComposer(run.Plan.Settings, new FeedStart(stream.Cursor.TriggerId, IsReconnection: true));
        await foreach (LogEntry entry in run.Log.FollowAsync(stream.Cursor.TriggerId, _giveUp.Token))
        {
            foreach ((FeedMessage, FeedCursor)[] batch in News(entry, feed.Take(entry), stream).Chunk(BatchMessages))
            {
                await stream.AppendAsync(batch, _giveUp.Token);
                Confirm(stream.Cursor);
            }
        }
    }

    /// <summary>What the stream lacks of some messages, each with the cursor that it brings the stream to.</summary>
    private List<(FeedMessage Message, FeedCursor Cursor)> News(LogEntry entry, List<FeedMessage> messages, NatsStream stream)
    {
        Settings settings = run.Plan.Settings;
        (FeedCursor cursor, string? lastType) = (stream.Cursor, stream.LastType);
        List<(FeedMessage, FeedCursor)> news = [];
        void Add(FeedMessage message, FeedCursor next)
        {
            news.Add((message, next));
            (cursor, lastType) = (next, message.Type);
        }

        void AddData(FeedMessage message, FeedCursor next)
        {
            // A stream that was closed opens again with the run's description.
            if (lastType == FeedMessage.End.Name)
            {
                Add(new FeedMessage.Run(run.Plan.Description), cursor);
            }

            Add(message, next);
        }

        // A run that has gone on is opened at once, or followers would take it for ended while its marks are held back.
        bool hasGoneOn = entry is LogEntry.Found found && found.Findings.Checkpoint.Total.Sample > cursor.Sample;
        if (lastType is null || (lastType == FeedMessage.End.Name && hasGoneOn))
        {
            Add(new FeedMessage.Run(run.Plan.Description), cursor);
        }

        foreach (FeedMessage message in messages)
        {
            if (message is FeedMessage.Triggered triggered)
            {
                AddData(message, cursor with { TriggerId = triggered.Trigger.Id });
            }
            else if (message is FeedMessage.LiveMark mark)
            {
                // A log that was cut and done again has other frames, which may overlap what the broker holds.
                long sample = SampleClock.ToSamples(mark.TimeGps - settings.StartGps);
                if (sample > cursor.Sample || lastType == FeedMessage.Triggered.Name)
                {
                    AddData(mark.Since(settings.ToGps(cursor.Sample)), cursor with { Sample = Math.Max(cursor.Sample, sample) });
                }
            }
            else if (lastType != FeedMessage.End.Name)
            {
                Add(message, cursor);
            }
        }

        return news;
    }

    private void Confirm(FeedCursor cursor)
    {
        Interlocked.Exchange(ref _confirmedId, cursor.TriggerId);
        Interlocked.Increment(ref _batches);
        if (Interlocked.Exchange(ref _trouble, null) is not null)
        {
            notify($"NATS at {address} is taking messages again.");
        }
    }
}
