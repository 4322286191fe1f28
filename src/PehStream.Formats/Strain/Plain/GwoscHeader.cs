using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain.Plain;

/// <summary>What the comments above GWOSC's text promise.</summary>
internal sealed partial record GwoscHeader(double StartGps, double RateHz, long Samples)
{
    /// <summary>Null for other words than GWOSC's, in which a number could mean anything.</summary>
    public static GwoscHeader? In(string header)
    {
        Match match = Pattern().Match(header);
        double? Field(string name) => Numbers.Parse(match.Groups[name].ValueSpan);

        return (Field("start"), Field("rate"), Field("seconds")) is ({ } startGps, { } rateHz, { } seconds)
            ? new GwoscHeader(startGps, rateHz, (long)Math.Round(seconds * rateHz))
            : null;
    }

    [GeneratedRegex(
        @"(?<rate>[0-9.]+)\s+samples per second.*starting GPS\s+(?<start>[0-9.]+)\s+duration\s+(?<seconds>[0-9.]+)",
        RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
