using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace PehStream.TestSupport;

/// <summary>HTTP and ports on loopback.</summary>
public static class Web
{
    private static int _lastPort = 20_000 + (Environment.ProcessId % 100 * 100);

    public static HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.Deadline };

    /// <summary>From below the range that the system hands out, so that nothing takes it while its server is down.</summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref _lastPort));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // Taken: try the next.
            }
        }
    }

    public static async Task<JsonNode> JsonAsync(string url) => JsonNode.Parse(await Client.GetStringAsync(url))!;

    /// <summary>Zero if nothing answers.</summary>
    public static async Task<HttpStatusCode> StatusAsync(string url)
    {
        try
        {
            using HttpResponseMessage response = await Client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead);
            return response.StatusCode;
        }
        catch (HttpRequestException)
        {
            return 0;
        }
    }

    /// <summary>The value of a series, given with its labels as it is written, or NaN if it is absent.</summary>
    public static async Task<double> MetricAsync(string url, string series) =>
        (await Client.GetStringAsync($"{url}/metrics"))
            .Split('\n')
            .FirstOrDefault(line => line.StartsWith(series + " ", StringComparison.Ordinal))
            is { } found
            ? double.Parse(found.AsSpan(series.Length), CultureInfo.InvariantCulture)
            : double.NaN;
}
