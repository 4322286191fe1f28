using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PehStream.Core;

namespace PehStream.Live.Http;

/// <summary>A read-only HTTP server with a fixed table of routes.</summary>
internal sealed class HttpServer : IAsyncDisposable
{
    private const int MaxConnections = 1024;

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(2);

    private readonly WebApplication _app;

    private HttpServer(WebApplication app) => _app = app;

    public string Url => _app.Urls.First();

    public static async Task<HttpServer> StartAsync(
        ListenAddress address, IReadOnlyDictionary<string, RequestDelegate> routes, Action<string> notify)
    {
        WebApplication app = Build(address.EndPoint, routes);
        try
        {
            await app.StartAsync();
            return new HttpServer(app);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            if (!address.IsDefault)
            {
                throw CannotListen(address.EndPoint, error);
            }
        }

        var anyFreePort = new ListenAddress(new IPEndPoint(IPAddress.Loopback, port: 0), IsDefault: false);
        HttpServer server = await StartAsync(anyFreePort, routes, notify);
        notify($"{address.EndPoint} is taken, so this process listens on {server.Url} instead.");
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(StopTimeout);
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
    }

    private static Exception CannotListen(IPEndPoint endPoint, Exception error)
    {
        Exception cause = error.GetBaseException();
        string problem = $"Cannot listen on {endPoint}: {cause.Message}.";
        if (cause is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse })
        {
            // A port that is busy may be free a moment later, so that is a failure and not bad usage.
            return new IOException($"{problem} Try again once it is free, or choose another `listenAddress`.", error);
        }

        return new InputException($"{problem} Choose another `listenAddress`, or off.", error);
    }

    private static WebApplication Build(IPEndPoint endPoint, IReadOnlyDictionary<string, RequestDelegate> routes)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(endPoint);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Limits.MaxRequestBodySize = 0;

            // A consumer may stall for as long as it likes: it costs a cursor, not a queue.
            kestrel.Limits.MinResponseDataRate = null;
        });
        WebApplication app = builder.Build();
        app.Run(context => RouteAsync(context, routes));
        return app;
    }

    private static Task RouteAsync(HttpContext context, IReadOnlyDictionary<string, RequestDelegate> routes)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:";
        if (!HttpMethods.IsGet(context.Request.Method) && !HttpMethods.IsHead(context.Request.Method))
        {
            headers.Allow = "GET, HEAD";
            return context.SendTextAsync("This server is read-only.", StatusCodes.Status405MethodNotAllowed);
        }

        return routes.TryGetValue(context.Request.Path.Value ?? "/", out RequestDelegate? route)
            ? route(context)
            : context.SendTextAsync($"No such route. There are {string.Join(", ", routes.Keys)}.", StatusCodes.Status404NotFound);
    }

    /// <summary>The command handles Ctrl-C itself, and keeps serving while the stream drains.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
