using System.Globalization;
using Microsoft.AspNetCore.Http;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Feeds;
using PehStream.Pipeline.Journal;

namespace PehStream.Live.Http;

/// <summary>
/// The feed as server-sent events, by the ids of its triggers or of its events. Each client reads the log from its own cursor.
/// </summary>
internal sealed class EventStreams(RunDescription run, CommittedLog log)
{
    public const int MaxClients = 128;

    private const string RetryAfterSeconds = "5";

    /// <summary>How long a client may read nothing when its place is wanted, or when the run has ended.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan CommentCheckInterval = TimeSpan.FromSeconds(1);

    private readonly HashSet<EventStreamClient> _clients = [];
    private readonly Lock _gate = new();
    private long _flushes;

    public int Clients
    {
        get
        {
            lock (_gate)
            {
                return _clients.Count;
            }
        }
    }

    /// <summary>Every message.</summary>
    public Task ServeTriggersAsync(HttpContext context) => ServeAsync(context, IdKind.Trigger);

    /// <summary>Every message of a network but its triggers.</summary>
    public Task ServeEventsAsync(HttpContext context) => run.Settings.IsNetwork
        ? ServeAsync(context, IdKind.Event)
        : context.SendTextAsync(
            "This run has one detector, and an event needs two or more. Its feed is /triggers.", StatusCodes.Status404NotFound);

    /// <summary>Waits for the clients to reach the end, for as long as any of them is getting nearer.</summary>
    public Task DrainAsync() => Progress.WaitWhileMadeAsync(() => Clients == 0, () => Interlocked.Read(ref _flushes), Patience);

    private async Task ServeAsync(HttpContext context, IdKind kind)
    {
        if (StartOf(context.Request, kind) is not { } start)
        {
            string row = kind == IdKind.Event ? "an event" : "a trigger";
            await context.SendTextAsync(
                $"'after' and Last-Event-ID must be {row} id: a whole number, 0 or more.", StatusCodes.Status400BadRequest);
            return;
        }

        context.Response.ContentType = "text/event-stream";
        if (HttpMethods.IsHead(context.Request.Method))
        {
            return;
        }

        var client = new EventStreamClient(context, kind);
        if (!TryAdmit(client))
        {
            await RefuseAsync(context);
            return;
        }

        try
        {
            await StreamAsync(client, start, context.RequestAborted);
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client left, and can come back with Last-Event-ID.
        }
        finally
        {
            Remove(client);
        }
    }

    private static FeedStart? StartOf(HttpRequest request, IdKind kind)
    {
        string? lastEventId = request.Headers["Last-Event-ID"].FirstOrDefault();
        string after = lastEventId ?? request.Query["after"].FirstOrDefault() ?? "0";
        return long.TryParse(after, NumberStyles.None, CultureInfo.InvariantCulture, out long afterId)
            ? new FeedStart(afterId, IsReconnection: lastEventId is not null, kind)
            : null;
    }

    private static Task RefuseAsync(HttpContext context)
    {
        context.Response.Headers.RetryAfter = RetryAfterSeconds;
        return context.SendTextAsync(
            $"{MaxClients} clients are connected, which is the limit. Try again: any that has stalled will then give way.",
            StatusCodes.Status503ServiceUnavailable);
    }

    /// <summary>At the limit, the client that has stalled for longest gives way. It loses nothing: it can come back.</summary>
    private bool TryAdmit(EventStreamClient newcomer)
    {
        lock (_gate)
        {
            EventStreamClient? slowest = _clients.MaxBy(client => client.StalledFor);
            if (_clients.Count == MaxClients && slowest?.StalledFor > Patience)
            {
                _clients.Remove(slowest);
                slowest.Disconnect();
            }

            if (_clients.Count < MaxClients)
            {
                return _clients.Add(newcomer);
            }

            foreach (EventStreamClient client in _clients)
            {
                client.RequestProbe();
            }

            return false;
        }
    }

    private void Remove(EventStreamClient client)
    {
        lock (_gate)
        {
            _clients.Remove(client);
        }
    }

    private async Task StreamAsync(EventStreamClient client, FeedStart start, CancellationToken cancellation)
    {
        var feed = new FeedComposer(run.Settings, start);
        await SendAsync(client, [new FeedMessage.Run(run)]);
        await foreach (LogEntry? entry in log.FollowAsync(start.AfterId, start.Kind, CommentCheckInterval, cancellation))
        {
            if (entry is not null)
            {
                List<FeedMessage> messages = feed.Take(entry);
                if (start.Kind == IdKind.Event)
                {
                    messages.RemoveAll(message => message is FeedMessage.Triggered);
                }

                await SendAsync(client, messages);
            }

            await client.SendCommentsAsync();
        }
    }

    private async Task SendAsync(EventStreamClient client, List<FeedMessage> messages)
    {
        for (int i = 0; i < messages.Count; i++)
        {
            client.Write(messages[i]);
            if (client.IsFull || i == messages.Count - 1)
            {
                await client.FlushAsync();
                Interlocked.Increment(ref _flushes);
            }
        }
    }
}
