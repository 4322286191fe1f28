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
    private const ulong FirstSequence = 1;
    private const int FetchMessages = 1000;

    private static readonly TimeSpan FetchTimeout = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>How long the broker keeps a consumer that nobody reads from.</summary>
    private static readonly TimeSpan IdleConsumerLifetime = TimeSpan.FromSeconds(30);

    /// <summary>How long a follower waits for a broker and a run that may be starting at the same moment.</summary>
    private static readonly TimeSpan StartGrace = TimeSpan.FromSeconds(20);

    private static readonly MessagePackSerializerOptions UntrustedPayload =
        MessagePackSerializerOptions.Standard.WithSecurity(MessagePackSecurity.UntrustedData);

    private string? _stream;
    private DateTimeOffset? _streamCreated;
    private ulong _nextSequence = FirstSequence;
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
                bool hasWaitedInVain = !_hasRead && sinceStart.Elapsed > StartGrace;
                if (!follows || hasWaitedInVain)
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
        _stream ??= await ChooseStreamAsync(jetStream, cancellation);

        // A stream that was deleted and published again gives its messages other sequence numbers.
        DateTimeOffset created = await CreationTimeAsync(jetStream, _stream, cancellation);
        if (created != _streamCreated && _hasRead)
        {
            notify($"The stream {_stream} has been made anew, so it is read again from its start.");
            take(new FeedMessage.Break(HasLoss: false));
            _nextSequence = FirstSequence;
        }

        _streamCreated = created;
        var config = new ConsumerConfig
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = _nextSequence,
            AckPolicy = ConsumerConfigAckPolicy.None,
            InactiveThreshold = IdleConsumerLifetime,
            MemStorage = true,
        };
        INatsJSConsumer consumer = await jetStream.CreateOrUpdateConsumerAsync(_stream, config, cancellation);
        if (await CreationTimeAsync(jetStream, _stream, cancellation) != created)
        {
            throw new NatsException("its stream was made anew just now");
        }

        return consumer;
    }

    private static async Task<DateTimeOffset> CreationTimeAsync(
        NatsJSContext jetStream, string name, CancellationToken cancellation)
    {
        INatsJSStream stream = await jetStream.GetStreamAsync(name, cancellationToken: cancellation);
        return stream.Info.Created;
    }

    private async Task ConsumeAsync(INatsJSConsumer consumer, Action<FeedMessage> take, CancellationToken cancellation)
    {
        var fetch = new NatsJSFetchOpts { MaxMsgs = FetchMessages, Expires = FetchTimeout };
        ulong delivered = 0;
        while (true)
        {
            await foreach (INatsJSMsg<byte[]> message in consumer.FetchAsync<byte[]>(fetch, cancellationToken: cancellation))
            {
                delivered++;
                if (message.Metadata is not { } position || position.Sequence.Consumer != delivered)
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
        _nextSequence = sequence + 1;
        _hasRead = true;
        _isAway = false;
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
            string json = MessagePackSerializer.ConvertToJson(payload, UntrustedPayload);
            return FeedMessage.Parse(json, origin);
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
