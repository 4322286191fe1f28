using Microsoft.AspNetCore.Http;
using PehStream.Live.Http;
using PehStream.Live.Metrics;
using PehStream.Live.Nats;
using PehStream.Pipeline;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live;

/// <summary>Everything that a run serves over HTTP.</summary>
internal sealed class RunMonitor(HttpServer server, EventStreams streams) : IAsyncDisposable
{
    private static readonly string[] Scripts =
        ["page.js", "network.js", "event.js", "parts.js", "watch.js", "chart.js", "format.js"];

    public string Url => server.Url;

    /// <summary>Start it before the run, so that the metrics see what a resumed run replays.</summary>
    public static async Task<RunMonitor> StartAsync(
        DetectorRun run, ListenAddress address, RunModel? model, NatsPublisher? publisher, Action<string> notify)
    {
        // While the server starts, a second core is idle. Later the model would take its time from the run.
        if (Environment.ProcessorCount > 1)
        {
            model?.Prepare();
        }

        RunState state = run.State;
        var streams = new EventStreams(state.Description, run.Log);
        var metrics = new RunMetrics(run, model, streams, publisher);
        var routes = new Dictionary<string, RequestDelegate>
        {
            ["/"] = context => context.SendPageFileAsync(state.Network is null ? "index.html" : "network.html", "text/html"),
            ["/metrics"] = context => context.SendMetricsAsync(metrics.Registry),
            ["/healthz"] = context => SendHealthAsync(context, state),
            ["/status"] = context => context.SendJsonAsync(StatusJson.Of(state, publisher)),
            ["/horizon"] = context => context.SendJsonAsync(HorizonJson.Of(state, model)),
            ["/picture"] = new PictureRoute(state).ServeAsync,
            ["/triggers"] = streams.ServeTriggersAsync,
            ["/events"] = streams.ServeEventsAsync,
            ["/page.css"] = context => context.SendPageFileAsync("page.css", "text/css"),
        };
        foreach (string script in Scripts)
        {
            routes[$"/{script}"] = context => context.SendPageFileAsync(script, "text/javascript");
        }

        HttpServer server = await HttpServer.StartAsync(address, routes, notify);
        return new RunMonitor(server, streams);
    }

    /// <summary>Lets the event-stream clients read to the end of the log.</summary>
    public Task DrainAsync() => streams.DrainAsync();

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static Task SendHealthAsync(HttpContext context, RunState state)
    {
        if (state.Phase == RunPhase.Stalled)
        {
            return context.SendTextAsync(
                $"stalled: nothing logged for {state.SecondsSinceProgress:F0} s", StatusCodes.Status503ServiceUnavailable);
        }

        return context.SendTextAsync("ok");
    }
}
