using System.Globalization;
using System.Net;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Live.Http;

/// <summary>Where to serve HTTP. Only a default may give way to a free port, since nothing was promised to scrape it.</summary>
internal sealed record ListenAddress(IPEndPoint EndPoint, bool IsDefault)
{
    public const int RunPort = 9464;
    public const int FitPort = 9465;

    /// <summary>Reads HOST:PORT, or "off", which gives null.</summary>
    public static ListenAddress? Parse(string? text, int defaultPort)
    {
        if (text is null)
        {
            return new ListenAddress(new IPEndPoint(IPAddress.Loopback, defaultPort), IsDefault: true);
        }

        if (text == "off")
        {
            return null;
        }

        IPEndPoint endPoint = ParseEndPoint(text)
            ?? throw new InputException(
                $"`listenAddress` must be off, or an IP address and a port such as 127.0.0.1:{defaultPort}, "
                    + $"not {Spelling.Quote(text)}.");
        return new ListenAddress(endPoint, IsDefault: false);
    }

    private static IPEndPoint? ParseEndPoint(string text)
    {
        int colon = text.LastIndexOf(':');
        if (colon < 0 || !ushort.TryParse(text.AsSpan(colon + 1), CultureInfo.InvariantCulture, out ushort port))
        {
            return null;
        }

        string host = text[..colon];
        if (host is "" or "localhost")
        {
            return new IPEndPoint(IPAddress.Loopback, port);
        }

        return IPAddress.TryParse(host, out IPAddress? address) ? new IPEndPoint(address, port) : null;
    }
}
