using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using Microsoft.AspNetCore.Http;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Pipeline;

namespace PehStream.Live.Http;

/// <summary>The feed as server-sent events. Each client reads the log from its own cursor.</summary>
internal sealed class TriggerEvents(RunDescription run, CommittedLog log)
{
    public const int MaxClients = 128;

    private const int FlushBytes = 16 * 1024;

    /// <summary>At the end of a run, how long to wait for clients of which none is reading.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private int _clients;
    private long _flushes;

    public int Clients => Math.Min(MaxClients, Volatile.Read(ref _clients));

    public async Task ServeAsync(HttpContext context)
    {
        string after = context.Request.Headers["Last-Event-ID"].FirstOrDefault()
            ?? context.Request.Query["after"].FirstOrDefault()
            ?? "0";
        if (!long.TryParse(after, NumberStyles.None, CultureInfo.InvariantCulture, out long afterId))
        {
            await context.SendTextAsync(
                "'after' and Last-Event-ID must be a trigger id: a whole number, 0 or more.", StatusCodes.Status400BadRequest);
            return;
        }

        try
        {
            if (Interlocked.Increment(ref _clients) > MaxClients)
            {
                context.Response.Headers.RetryAfter = "5";
                await context.SendTextAsync(
                    $"{MaxClients} clients are connected, which is the limit.", StatusCodes.Status503ServiceUnavailable);
                return;
            }

            context.Response.ContentType = "text/event-stream";
            await (
                HttpMethods.IsHead(context.Request.Method)
                    ? Task.CompletedTask
                    : StreamAsync(context.Response.BodyWriter, afterId, context.RequestAborted));
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client left, and can come back with Last-Event-ID.
        }
        finally
        {
            Interlocked.Decrement(ref _clients);
        }
    }

    /// <summary>Waits for the clients to reach the end, for as long as any of them is getting nearer.</summary>
    public Task DrainAsync() => Progress.WaitWhileMadeAsync(() => Clients == 0, () => Interlocked.Read(ref _flushes), Patience);

    private static void Write(PipeWriter output, FeedMessage message)
    {
        string id = message is FeedMessage.Triggered { Trigger.Id: var triggerId } ? $"id: {triggerId}\n" : "";
        Encoding.UTF8.GetBytes($"event: {message.Type}\n{id}data: {FieldEncoder.ToJson(message.Fields())}\n\n", output);
    }

    private async Task StreamAsync(PipeWriter output, long afterId, CancellationToken cancellation)
    {
        async ValueTask FlushAsync()
        {
            await output.FlushAsync(cancellation);
            Interlocked.Increment(ref _flushes);
        }

        Write(output, new FeedMessage.Run(run));
        await FlushAsync();
        await foreach (LogEntry entry in log.FollowAsync(afterId, cancellation))
        {
            foreach (FeedMessage message in FeedMessage.Of(entry, run, afterId))
            {
                Write(output, message);
                if (output.UnflushedBytes >= FlushBytes)
                {
                    await FlushAsync();
                }
            }

            await FlushAsync();
        }
    }
}
