using System.Text.RegularExpressions;
using NATS.Client.Core;
using PehStream.Core;

namespace PehStream.Live.Nats;

/// <summary>One or more NATS servers. The credentials are kept apart from all that can be printed.</summary>
internal sealed partial class NatsAddress
{
    private const string StreamPrefix = "PEHSTREAM_";

    private readonly string _servers;
    private readonly NatsAuthOpts _credentials;
    private readonly NatsTlsOpts _tls =
        new() { CaFile = FileIn("NATS_CA"), CertFile = FileIn("NATS_CERT"), KeyFile = FileIn("NATS_KEY") };

    private NatsAddress(string servers, string? runId, NatsAuthOpts credentials) =>
        (_servers, RunId, _credentials) = (servers, runId, credentials);

    /// <summary>The run named in the URL's path, if any.</summary>
    public string? RunId { get; }

    public static bool IsUrl(string text) => text.Contains("://", StringComparison.Ordinal);

    public static string StreamOf(string runId) => StreamPrefix + runId;

    public static string? RunOf(string stream) =>
        stream.StartsWith(StreamPrefix, StringComparison.Ordinal) ? stream[StreamPrefix.Length..] : null;

    /// <summary>
    /// Reads URLs separated by commas. What they lack comes from the variables that the <c>nats</c> tool also reads.
    /// </summary>
    public static NatsAddress Parse(string text)
    {
        Match[] urls = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(url => Url().Match(url))];
        if (!urls.All(url => url.Success && Uri.TryCreate($"nats://{url.Groups["host"]}", UriKind.Absolute, out _)))
        {
            // The text is not repeated, as it may hold a password.
            throw new InputException(
                "A NATS URL is nats://[USER:PASSWORD@]HOST[:PORT], or tls://, ws:// or wss://. "
                    + "Percent-encode a comma in a password.");
        }

        string? First(string group) => urls.Select(url => url.Groups[group]).FirstOrDefault(found => found.Length > 0)?.Value;
        string[] secret = First("secret")?.Split(':', 2).Select(Uri.UnescapeDataString).ToArray() ?? [];
        var credentials = new NatsAuthOpts
        {
            Username = secret.Length == 2 ? secret[0] : Variable("NATS_USER"),
            Password = secret.Length == 2 ? secret[1] : Variable("NATS_PASSWORD"),
            Token = secret.Length == 1 ? secret[0] : Variable("NATS_TOKEN"),
            CredsFile = FileIn("NATS_CREDS"),
            NKeyFile = FileIn("NATS_NKEY"),
        };
        return new NatsAddress(
            string.Join(',', urls.Select(url => $"{url.Groups["scheme"]}{url.Groups["host"]}")), First("run"), credentials);
    }

    /// <summary>
    /// A connection that never buffers for an absent server: its user starts afresh from what the stream holds.
    /// </summary>
    public NatsConnection NewConnection() => new(new NatsOpts
    {
        Name = "pehstream",
        Url = _servers,
        AuthOpts = _credentials,
        TlsOpts = _tls,
        RequestTimeout = TimeSpan.FromSeconds(3),
        CommandTimeout = TimeSpan.FromSeconds(3),
        PublishTimeoutOnDisconnected = true,
        SubPendingChannelFullMode = System.Threading.Channels.BoundedChannelFullMode.Wait,
    });

    public override string ToString() => _servers;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string? FileIn(string variable) =>
        Variable(variable) is not { } path ? null
        : File.Exists(path) ? path
        : throw new InputException($"{variable} must name a file, and there is none at its path.");

    [GeneratedRegex(
        @"\A(?<scheme>(nats|tls|wss?)://)?(?!.*://)((?<secret>.*)@)?"
        + @"(?<host>(\[[0-9A-Fa-f:.]+\]|[A-Za-z0-9][A-Za-z0-9.-]*)(:[0-9]{1,5})?)(/(?<run>[A-Za-z0-9]*))?\z")]
    private static partial Regex Url();
}
