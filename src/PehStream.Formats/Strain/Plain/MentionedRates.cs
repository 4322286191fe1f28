using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain.Plain;

/// <summary>
/// The rates in a header of free wording, such as "fs = 4096 Hz". One may be the rate before resampling, so they only check
/// the user's.
/// </summary>
internal static partial class MentionedRates
{
    public static double[] In(string header) =>
        [.. Rate().Matches(header).Select(match => Numbers.Parse(match.Groups["hz"].ValueSpan)).OfType<double>()];

    [GeneratedRegex(
        @"(\bfs|sampl[a-z]*[ _]?(rate|frequency))[ :=]+(?<hz>[0-9]{4,5})(?![0-9])|\b(?<hz>[0-9]{4,5}) samples per second",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Rate();
}
