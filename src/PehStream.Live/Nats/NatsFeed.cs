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

/// <summary>
/// Reads a run's feed from JetStream, each message once and in order, across restarts of the broker. Where the stream has
/// dropped messages, or has been made anew, it hands on a <see cref="FeedMessage.Break"/>.
/// </summary>
internal sealed class NatsFeed(NatsAddress address, bool follows, Action<string> notify)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a follower waits for a broker and a run that may be starting at the same moment.</summary>
    private static readonly TimeSpan StartGrace = TimeSpan.FromSeconds(20);

    private string? _stream;
    private DateTimeOffset? _streamCreated;
    private ulong _nextSequence = 1;
    private bool _hasRead;
    private bool _hasDescription;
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
                INatsJSConsumer consumer = await SubscribeAsync(new NatsJSContext(connection), take, cancellation);
                await ConsumeAsync(consumer, take, cancellation);
                return;
            }
            catch (Exception error) when (IsTransient(error) && !cancellation.IsCancellationRequested)
            {
                string cause = error.GetBaseException().Message;
                if (!follows || (!_hasRead && sinceStart.Elapsed > StartGrace))
                {
                    throw new InputException(
                        $"Cannot read a run from NATS at {address}: {cause}. Check the URL, and that a run has published there.",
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

    private async Task<INatsJSConsumer> SubscribeAsync(
        NatsJSContext jetStream, Action<FeedMessage> take, CancellationToken cancellation)
    {
        string stream = _stream ??= await ChooseStreamAsync(jetStream, cancellation);
        async Task<DateTimeOffset> CreatedAsync() =>
            (await jetStream.GetStreamAsync(stream, cancellationToken: cancellation)).Info.Created;

        // A stream that was deleted and published again gives its messages other sequence numbers.
        DateTimeOffset created = await CreatedAsync();
        if (created != _streamCreated && _hasRead)
        {
            notify($"The stream {stream} has been made anew, so it is read again from its start.");
            take(new FeedMessage.Break(HasLoss: false));
            _nextSequence = 1;
        }

        _streamCreated = created;
        var config = new ConsumerConfig
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = _nextSequence,
            AckPolicy = ConsumerConfigAckPolicy.None,
            InactiveThreshold = TimeSpan.FromSeconds(30),
            MemStorage = true,
        };
        INatsJSConsumer consumer = await jetStream.CreateOrUpdateConsumerAsync(stream, config, cancellation);
        return await CreatedAsync() == created ? consumer : throw new NatsException("its stream was made anew just now");
    }

    private async Task ConsumeAsync(INatsJSConsumer consumer, Action<FeedMessage> take, CancellationToken cancellation)
    {
        var fetch = new NatsJSFetchOpts { MaxMsgs = 1000, Expires = TimeSpan.FromSeconds(1) };
        ulong delivered = 0;
        while (true)
        {
            await foreach (INatsJSMsg<byte[]> message in consumer.FetchAsync<byte[]>(fetch, cancellationToken: cancellation))
            {
                if (message.Metadata is not { } position || position.Sequence.Consumer != ++delivered)
                {
                    throw new NatsException("a message was lost on the way");
                }

                FeedMessage? decoded = HandOn(message, position.Sequence.Stream, take);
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

            await consumer.RefreshAsync(cancellation);
        }
    }

    private FeedMessage? HandOn(INatsJSMsg<byte[]> message, ulong sequence, Action<FeedMessage> take)
    {
        string origin = $"Message {sequence} of {_stream}";
        if (sequence != _nextSequence)
        {
            notify(
                $"Messages {_nextSequence} to {sequence - 1} are gone from the stream {_stream}, which may have a size limit.");
            take(new FeedMessage.Break(HasLoss: true));
        }

        if (!_hasDescription && message.Headers?[NatsStream.RunHeader] is [{ } description])
        {
            Take(FeedMessage.Parse(description, origin), take);
        }

        FeedMessage? decoded = Decode(message.Data, origin);
        Take(decoded, take);
        (_nextSequence, _hasRead, _isAway) = (sequence + 1, true, false);
        return decoded;
    }

    private void Take(FeedMessage? message, Action<FeedMessage> take)
    {
        if (message is not null)
        {
            _hasDescription |= message is FeedMessage.Run;
            take(message);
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
