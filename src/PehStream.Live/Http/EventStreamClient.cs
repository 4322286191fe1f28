using System.Buffers;
using System.Diagnostics;
using System.IO.Pipelines;
using System.Text;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using PehStream.Formats.Feeds;
using PehStream.Pipeline.Feeds;

namespace PehStream.Live.Http;

/// <summary>The connection to one client of the event stream, which knows whether that client is reading.</summary>
internal sealed class EventStreamClient
{
    private const int FlushBytes = 16 * 1024;

    /// <summary>Small, so that a client which stops reading soon makes a flush wait.</summary>
    private const int SocketBufferBytes = 64 * 1024;

    /// <summary>Twice what the buffers on both sides of a connection usually hold.</summary>
    private const int ProbeBytes = 1024 * 1024;

    private const int ProbeLineBytes = 1024;

    /// <summary>Well within the minute after which proxies tend to drop a silent connection.</summary>
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMinutes(1);

    /// <summary>A comment that holds only spaces.</summary>
    private static readonly byte[] ProbeLine = Encoding.ASCII.GetBytes(":".PadRight(ProbeLineBytes - 1) + "\n");

    private readonly HttpContext _context;
    private readonly IdKind _idKind;
    private readonly PipeWriter _output;
    private readonly CancellationToken _hasLeft;
    private long _flushStarted;
    private long? _lastProbe;
    private volatile bool _isFlushing;
    private volatile bool _isProbeWanted;

    public EventStreamClient(HttpContext context, IdKind idKind)
    {
        _context = context;
        _idKind = idKind;
        _output = context.Response.BodyWriter;
        _hasLeft = context.RequestAborted;
        context.Features.Get<IConnectionSocketFeature>()?.Socket.SendBufferSize = SocketBufferBytes;
    }

    /// <summary>For how long the client has left a flush waiting.</summary>
    public TimeSpan StalledFor => _isFlushing ? SinceLastFlush : TimeSpan.Zero;

    /// <summary>Whether enough has been written to be worth a flush.</summary>
    public bool IsFull => _output.UnflushedBytes >= FlushBytes;

    private TimeSpan SinceLastFlush => Stopwatch.GetElapsedTime(Volatile.Read(ref _flushStarted));

    public void Write(FeedMessage message)
    {
        // A client comes back with the last id that it saw, so a stream has ids of one kind only.
        string idLine = (_idKind, message) switch
        {
            (IdKind.Trigger, FeedMessage.Triggered triggered) => $"id: {triggered.Trigger.Id}\n",
            (IdKind.Event, FeedMessage.Announced announced) => $"id: {announced.Event.Id}\n",
            _ => "",
        };
        string json = FieldEncoder.ToJson(message.Fields());
        Encoding.UTF8.GetBytes($"event: {message.Type}\n{idLine}data: {json}\n\n", _output);
    }

    public async ValueTask FlushAsync()
    {
        Volatile.Write(ref _flushStarted, Stopwatch.GetTimestamp());
        _isFlushing = true;
        await _output.FlushAsync(_hasLeft);
        _isFlushing = false;
    }

    /// <summary>Sends whatever comments are due between messages. Every client of an event stream passes over them.</summary>
    public async ValueTask SendCommentsAsync()
    {
        if (_isProbeWanted)
        {
            _isProbeWanted = false;
            await ProbeAsync();
        }
        else if (SinceLastFlush >= KeepAliveInterval)
        {
            Encoding.ASCII.GetBytes(": keep-alive\n\n", _output);
            await FlushAsync();
        }
    }

    /// <summary>On a quiet stream, buffers hide for months that a client has stopped reading. A probe fills them.</summary>
    public void RequestProbe() => _isProbeWanted = true;

    public void Disconnect() => _context.Abort();

    private async Task ProbeAsync()
    {
        if (_lastProbe is { } last && Stopwatch.GetElapsedTime(last) < ProbeInterval)
        {
            return;
        }

        _lastProbe = Stopwatch.GetTimestamp();
        for (int sent = 0; sent < ProbeBytes; sent += ProbeLine.Length)
        {
            _output.Write(ProbeLine);
            await FlushAsync();
        }
    }
}
