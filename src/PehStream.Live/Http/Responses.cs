using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace PehStream.Live.Http;

/// <summary>The kinds of answer that the routes give.</summary>
internal static class Responses
{
    public static Task SendTextAsync(this HttpContext context, string text, int status = StatusCodes.Status200OK)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(text + "\n", context.RequestAborted);
    }

    public static Task SendJsonAsync(this HttpContext context, JsonNode json)
    {
        context.Response.ContentType = "application/json";
        return context.Response.WriteAsync(json.ToJsonString(), context.RequestAborted);
    }

    public static async Task SendMetricsAsync(this HttpContext context, CollectorRegistry registry)
    {
        // The library writes in many small pieces, which is far cheaper into memory than into a socket.
        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text, context.RequestAborted);
        context.Response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        await context.Response.Body.WriteAsync(text.GetBuffer().AsMemory(0, (int)text.Length), context.RequestAborted);
    }

    public static async Task SendPageFileAsync(this HttpContext context, string name, string mediaType)
    {
        await using Stream file = typeof(Responses).Assembly.GetManifestResourceStream($"page/{name}")!;
        context.Response.ContentType = $"{mediaType}; charset=utf-8";
        await file.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
