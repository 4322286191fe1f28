using System.Text.RegularExpressions;
using System.Threading.Channels;
using NATS.Client.Core;
using PehStream.Core;

namespace PehStream.Live.Nats;

/// <summary>One or more NATS servers. The credentials are kept apart from all that can be printed.</summary>
internal sealed partial class NatsAddress
{
    private const string StreamPrefix = "PEHSTREAM_";

    private static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(3);

    private readonly string _servers;
    private readonly NatsAuthOpts _credentials;
    private readonly NatsTlsOpts _tls;

    private NatsAddress(string servers, string? runId, NatsAuthOpts credentials)
    {
        _servers = servers;
        _credentials = credentials;
        _tls = new NatsTlsOpts { CaFile = FileIn("NATS_CA"), CertFile = FileIn("NATS_CERT"), KeyFile = FileIn("NATS_KEY") };
        RunId = runId;
    }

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
        if (!urls.All(IsValid))
        {
            // The text is not repeated, as it may hold a password.
            throw new InputException(
                "A NATS URL is nats://[USER:PASSWORD@]HOST[:PORT], or tls://, ws:// or wss://. "
                    + "Percent-encode a comma in a password.");
        }

        string servers = string.Join(',', urls.Select(url => $"{url.Groups["scheme"]}{url.Groups["host"]}"));
        string? runId = FirstGiven(urls, "run");
        NatsAuthOpts credentials = CredentialsFrom(FirstGiven(urls, "secret"));
        return new NatsAddress(servers, runId, credentials);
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
        RequestTimeout = BrokerTimeout,
        CommandTimeout = BrokerTimeout,
        PublishTimeoutOnDisconnected = true,
        SubPendingChannelFullMode = BoundedChannelFullMode.Wait,
    });

    public override string ToString() => _servers;

    private static bool IsValid(Match url) =>
        url.Success && Uri.TryCreate($"nats://{url.Groups["host"]}", UriKind.Absolute, out _);

    private static string? FirstGiven(Match[] urls, string group) =>
        urls.Select(url => url.Groups[group].Value).FirstOrDefault(value => value.Length > 0);

    /// <summary>A URL's secret is USER:PASSWORD, or a token if it has no colon.</summary>
    private static NatsAuthOpts CredentialsFrom(string? secret)
    {
        string[] parts = secret is null ? [] : Array.ConvertAll(secret.Split(':', 2), Uri.UnescapeDataString);
        bool hasPassword = parts.Length == 2;
        bool hasToken = parts.Length == 1;
        return new NatsAuthOpts
        {
            Username = hasPassword ? parts[0] : Variable("NATS_USER"),
            Password = hasPassword ? parts[1] : Variable("NATS_PASSWORD"),
            Token = hasToken ? parts[0] : Variable("NATS_TOKEN"),
            CredsFile = FileIn("NATS_CREDS"),
            NKeyFile = FileIn("NATS_NKEY"),
        };
    }

    private static string? Variable(string name)
    {
        string? value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }

    private static string? FileIn(string variable)
    {
        string? path = Variable(variable);
        if (path is not null && !File.Exists(path))
        {
            throw new InputException($"{variable} must name a file, and there is none at its path.");
        }

        return path;
    }

    [GeneratedRegex(
        @"\A(?<scheme>(nats|tls|wss?)://)?(?!.*://)((?<secret>.*)@)?"
        + @"(?<host>(\[[0-9A-Fa-f:.]+\]|[A-Za-z0-9][A-Za-z0-9.-]*)(:[0-9]{1,5})?)(/(?<run>[A-Za-z0-9]*))?\z")]
    private static partial Regex Url();
}
