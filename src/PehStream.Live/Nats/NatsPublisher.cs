using NATS.Client.Core;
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
    private long _confirmedId;
    private long _batches;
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
                NatsStream stream = await NatsStream.OpenAsync(connection, run.Plan.Description, _giveUp.Token);
                await CopyAsync(stream);
                return;
            }
            catch (Exception error) when (!_giveUp.IsCancellationRequested)
            {
                // Whatever the cause, such as a bad certificate file, it can be mended while the run goes on.
                string? earlierTrouble = Interlocked.Exchange(ref _trouble, error.GetBaseException().Message);
                if (earlierTrouble is null)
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
        await foreach (LogEntry entry in run.Log.FollowAsync(stream.Cursor.TriggerId, IdKind.Trigger, _giveUp.Token))
        {
            var unpublished = new UnpublishedMessages(run.Plan.Description, stream.Cursor, stream.LastType);
            unpublished.Add(entry, feed.Take(entry));
            foreach ((FeedMessage, FeedCursor)[] batch in unpublished.InOrder.Chunk(BatchMessages))
            {
                await stream.AppendAsync(batch, _giveUp.Token);
                Confirm(stream.Cursor);
            }
        }
    }

    private void Confirm(FeedCursor cursor)
    {
        Interlocked.Exchange(ref _confirmedId, cursor.TriggerId);
        Interlocked.Increment(ref _batches);
        string? earlierTrouble = Interlocked.Exchange(ref _trouble, null);
        if (earlierTrouble is not null)
        {
            notify($"NATS at {address} is taking messages again.");
        }
    }
}
