using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Authentication;
using MessagePack;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using PehStream.Core;
using PehStream.Formats.Feeds;

namespace PehStream.Live.Nats;

/// <summary>Reads a run's feed from JetStream, each message once and in order, across restarts of the broker.</summary>
internal sealed class NatsFeed(NatsAddress address, bool follows, Action<string> notify)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a follower waits for a broker and a run that may be starting at the same moment.</summary>
    private static readonly TimeSpan StartGrace = TimeSpan.FromSeconds(20);

    private string? _stream;
    private ulong _nextSequence = 1;
    private bool _isAway;

    /// <summary>Hands on messages up to the last that the stream holds, or for a follower up to its closing end mark.</summary>
    public async Task ReadAsync(Action<FeedMessage> take, CancellationToken cancellation)
    {
        var sinceStart = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                await using NatsConnection connection = address.NewConnection();
                await connection.ConnectAsync();
                await ConsumeAsync(new NatsJSContext(connection), take, cancellation);
                return;
            }
            catch (Exception error) when (IsTransient(error) && !cancellation.IsCancellationRequested)
            {
                string cause = error.GetBaseException().Message;
                if (!follows || (_nextSequence == 1 && sinceStart.Elapsed > StartGrace))
                {
                    throw new InputException(
                        $"Cannot read a run from NATS at {address}: {cause}. Check the URL, and that 'run --nats' has published.",
                        error);
                }

                if (!_isAway)
                {
                    notify($"Waiting for NATS at {address} ({cause}).");
                    _isAway = true;
                }

                await Task.Delay(RetryInterval, cancellation);
            }
        }
    }

    private async Task ConsumeAsync(NatsJSContext jetStream, Action<FeedMessage> take, CancellationToken cancellation)
    {
        _stream ??= await ChooseStreamAsync(jetStream, cancellation);
        var config = new ConsumerConfig
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = _nextSequence,
            AckPolicy = ConsumerConfigAckPolicy.None,
            InactiveThreshold = TimeSpan.FromSeconds(30),
            MemStorage = true,
        };
        INatsJSConsumer consumer = await jetStream.CreateOrUpdateConsumerAsync(_stream, config, cancellation);
        for (ulong delivered = 0; ; await consumer.RefreshAsync(cancellation))
        {
            await foreach (
                INatsJSMsg<byte[]> message in consumer.FetchAsync<byte[]>(
                    new NatsJSFetchOpts { MaxMsgs = 1000, Expires = TimeSpan.FromSeconds(1) }, cancellationToken: cancellation))
            {
                if (message.Metadata is not { } position || position.Sequence.Consumer != ++delivered)
                {
                    throw new NatsException("a message was lost on the way");
                }

                FeedMessage? decoded = Decode(message.Data, $"Message {position.Sequence.Stream} of {_stream}");
                if (decoded is not null)
                {
                    take(decoded);
                }

                (_nextSequence, _isAway) = (position.Sequence.Stream + 1, false);
                if (position.NumPending == 0 && (!follows || decoded is FeedMessage.End))
                {
                    return;
                }
            }

            cancellation.ThrowIfCancellationRequested();
            if (delivered == 0 && !follows)
            {
                throw new NatsException("its stream is empty");
            }
        }
    }

    /// <summary>Whether an error means only that the broker is away or changing its leader.</summary>
    private static bool IsTransient(Exception error) =>
        error is NatsException or TimeoutException or OperationCanceledException or SocketException or AuthenticationException;

    private static FeedMessage? Decode(byte[]? payload, string origin)
    {
        try
        {
            return FeedMessage.Parse(
                MessagePackSerializer.ConvertToJson(
                    payload, MessagePackSerializerOptions.Standard.WithSecurity(MessagePackSecurity.UntrustedData)),
                origin);
        }
        catch (MessagePackSerializationException error)
        {
            throw new InputException($"{origin} is not MessagePack. Another program has published to the run's stream.", error);
        }
    }

    private async Task<string> ChooseStreamAsync(NatsJSContext jetStream, CancellationToken cancellation)
    {
        if (address.RunId is { } id)
        {
            return NatsAddress.StreamOf(id);
        }

        StreamInfo[] runs = await jetStream
            .ListStreamsAsync(cancellationToken: cancellation)
            .Select(stream => stream.Info)
            .Where(info => NatsAddress.RunOf(info.Config.Name ?? "") is not null)
            .ToArrayAsync(cancellation);
        string newest = runs.MaxBy(info => info.Created)?.Config.Name ?? throw new NatsException("it holds no run");
        if (runs.Length > 1)
        {
            notify(
                $"The broker holds {runs.Length} runs; reading the newest, {NatsAddress.RunOf(newest)}. "
                    + "Add /RUN to the URL for another.");
        }

        return newest;
    }
}
