using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;

namespace PehStream.Live.Nats;

/// <summary>How much of the log a message and all before it cover. Each message carries it in a header.</summary>
internal readonly record struct FeedCursor(long TriggerId, long Sample, long EventId = 0);

/// <summary>
/// The JetStream stream of one run. Every message names the sequence number that it must follow, so the broker itself
/// refuses a duplicate or a gap at any age, and the receipt for the last message of a batch vouches for them all.
/// </summary>
internal sealed partial class NatsStream
{
    /// <summary>Holds the <c>run</c> message again, for readers of a stream whose size limit has dropped the first.</summary>
    public const string RunHeader = "Peh-Run";

    /// <summary>Every message with a multiple of this as its sequence number has that header, and so has an end mark.</summary>
    private const int RunHeaderInterval = 64;

    /// <summary>Headers count towards a broker's limit on a message.</summary>
    private const int HeaderAllowanceBytes = 1024;

    private const string CursorHeader = "Peh-Cursor";

    /// <summary>JetStream's error code.</summary>
    private const int StreamNotFound = 10059;

    private const int FewestClusterReplicas = 2;
    private const int MostReplicas = 3;

    private readonly NatsJSContext _jetStream;
    private readonly RunDescription _run;
    private readonly FeedMessage.Run _briefRun;
    private readonly string _runHeader;
    private ulong _lastSequence;
    private long _mostPayloadBytes;

    private NatsStream(NatsJSContext jetStream, RunDescription run)
    {
        _jetStream = jetStream;
        _run = run;
        _briefRun = new FeedMessage.Run(run) { OmitsFiles = true };
        _runHeader = FieldEncoder.ToJson(_briefRun.Fields());
    }

    /// <summary>What the broker has confirmed.</summary>
    public FeedCursor Cursor { get; private set; }

    /// <summary>The type of the last message, or null in an empty stream.</summary>
    public string? LastType { get; private set; }

    public static async Task<NatsStream> OpenAsync(NatsConnection connection, RunDescription run, CancellationToken cancellation)
    {
        await connection.ConnectAsync();
        var opened = new NatsStream(new NatsJSContext(connection), run);
        INatsJSStream stream = await opened.GetOrCreateAsync(run, connection.ServerInfo, cancellation);
        opened._mostPayloadBytes = MostPayloadBytes(stream.Info.Config, connection.ServerInfo);
        await opened.FindEndAsync(stream, cancellation);
        return opened;
    }

    public async Task AppendAsync(IReadOnlyList<(FeedMessage Message, FeedCursor Cursor)> batch, CancellationToken cancellation)
    {
        var payload = new ArrayBufferWriter<byte>();
        for (int i = 0; i < batch.Count; i++)
        {
            (FeedMessage message, FeedCursor cursor) = batch[i];
            Encode(message, payload);
            string subject = SubjectOf(message);
            NatsHeaders headers = HeadersFor(message, cursor, previousSequence: _lastSequence + (ulong)i);
            bool needsReceipt = i == batch.Count - 1;
            if (needsReceipt)
            {
                PubAckResponse receipt = await _jetStream.PublishAsync(
                    subject, payload.WrittenMemory, headers: headers, cancellationToken: cancellation);
                receipt.EnsureSuccess();
                _lastSequence = receipt.Seq;
                Cursor = cursor;
                LastType = message.Type;
            }
            else
            {
                await _jetStream.Connection.PublishAsync(
                    subject, payload.WrittenMemory, headers, cancellationToken: cancellation);
            }
        }
    }

    private static long MostPayloadBytes(StreamConfig stream, INatsServerInfo? server)
    {
        long streamLimitBytes = stream.MaxMsgSize > 0 ? stream.MaxMsgSize : long.MaxValue;
        long serverLimitBytes = server?.MaxPayload ?? 0;
        return Math.Min(streamLimitBytes, serverLimitBytes) - HeaderAllowanceBytes;
    }

    private static int ReplicasOn(INatsServerInfo? server)
    {
        if (string.IsNullOrEmpty(server?.Cluster))
        {
            return 1;
        }

        int servers = server.ClientConnectUrls?.Length ?? MostReplicas;
        return Math.Clamp(servers, FewestClusterReplicas, MostReplicas);
    }

    private static FeedCursor CursorOf(StoredMessage message)
    {
        string headers = Encoding.ASCII.GetString(Convert.FromBase64String(message.Hdrs ?? ""));
        Match cursor = CursorPattern().Match(headers);
        if (!cursor.Success)
        {
            throw new NatsException("another program has published to the run's stream");
        }

        long triggerId = long.Parse(cursor.Groups["triggerId"].ValueSpan, CultureInfo.InvariantCulture);
        long sample = long.Parse(cursor.Groups["sample"].ValueSpan, CultureInfo.InvariantCulture);
        Group events = cursor.Groups["eventId"];
        long eventId = events.Success ? long.Parse(events.ValueSpan, CultureInfo.InvariantCulture) : 0;
        return new FeedCursor(triggerId, sample, eventId);
    }

    /// <summary>Learns from the stream's last message where to carry on.</summary>
    private async Task FindEndAsync(INatsJSStream stream, CancellationToken cancellation)
    {
        _lastSequence = stream.Info.State.LastSeq;
        if (_lastSequence == 0)
        {
            return;
        }

        if (stream.Info.State.Messages == 0)
        {
            throw new NatsException(
                "the run's stream has expired or was purged; delete it to have the whole run published again");
        }

        var request = new StreamMsgGetRequest { Seq = _lastSequence };
        StoredMessage last = (await stream.GetAsync(request, cancellation)).Message;
        Cursor = CursorOf(last);
        LastType = last.Subject.Split('.')[^1];
    }

    /// <summary>A trigger is its detector's. Every other message of a network is the network's.</summary>
    private string SubjectOf(FeedMessage message)
    {
        string whose = _run.Settings.IsNetwork ? "network" : _run.Settings.Detector.Ifo;
        return $"pehstream.{_run.Id}.{(message as FeedMessage.Triggered)?.Trigger.Ifo ?? whose}.{message.Type}";
    }

    private NatsHeaders HeadersFor(FeedMessage message, FeedCursor cursor, ulong previousSequence)
    {
        var headers = new NatsHeaders
        {
            ["Nats-Expected-Last-Sequence"] = $"{previousSequence}",
            [CursorHeader] = $"{cursor.TriggerId} {cursor.Sample}{(_run.Settings.IsNetwork ? $" {cursor.EventId}" : "")}",
        };
        bool isRunHeaderDue = (previousSequence + 1) % RunHeaderInterval == 0 || message is FeedMessage.End;
        if (isRunHeaderDue && message is not FeedMessage.Run)
        {
            headers[RunHeader] = _runHeader;
        }

        return headers;
    }

    private void Encode(FeedMessage message, ArrayBufferWriter<byte> payload)
    {
        payload.ResetWrittenCount();
        FieldEncoder.WriteMessagePack(payload, message.Fields());
        if (message is FeedMessage.Run && payload.WrittenCount > _mostPayloadBytes)
        {
            payload.ResetWrittenCount();
            FieldEncoder.WriteMessagePack(payload, _briefRun.Fields());
        }
    }

    [GeneratedRegex(CursorHeader + ": (?<triggerId>[0-9]{1,18}) (?<sample>[0-9]{1,18})( (?<eventId>[0-9]{1,18}))?")]
    private static partial Regex CursorPattern();

    /// <summary>An operator may make the stream first, with limits and replicas of their own.</summary>
    private async Task<INatsJSStream> GetOrCreateAsync(
        RunDescription run, INatsServerInfo? server, CancellationToken cancellation)
    {
        string name = NatsAddress.StreamOf(run.Id);
        try
        {
            return await _jetStream.GetStreamAsync(name, cancellationToken: cancellation);
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == StreamNotFound)
        {
            var config = new StreamConfig(name, [$"pehstream.{run.Id}.>"]) { NumReplicas = ReplicasOn(server) };
            return await _jetStream.CreateStreamAsync(config, cancellation);
        }
    }
}
