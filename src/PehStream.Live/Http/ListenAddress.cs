using System.Globalization;
using System.Net;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Live.Http;

/// <summary>Where to serve HTTP. Only a default may give way to a free port, since nothing was promised to scrape it.</summary>
internal sealed record ListenAddress(IPEndPoint EndPoint, bool IsDefault)
{
    public const int RunPort = 9464, FitPort = 9465;

    /// <summary>Reads HOST:PORT, or "off", which gives null.</summary>
    public static ListenAddress? Parse(string? text, int defaultPort)
    {
        if (text is null or "off")
        {
            return text is null ? new ListenAddress(new IPEndPoint(IPAddress.Loopback, defaultPort), IsDefault: true) : null;
        }

        int colon = text.LastIndexOf(':');
        string host = text[..Math.Max(0, colon)];
        IPAddress? address =
            host is "" or "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(host, out IPAddress? parsed) ? parsed
            : null;
        return
            colon >= 0
            && address is not null
            && ushort.TryParse(text.AsSpan(colon + 1), CultureInfo.InvariantCulture, out ushort port)
            ? new ListenAddress(new IPEndPoint(address, port), IsDefault: false)
            : throw new InputException(
                $"`listenAddress` must be off, or an IP address and a port such as 127.0.0.1:{defaultPort}, not {Spelling.Quote(text)}."
            );
    }
}
