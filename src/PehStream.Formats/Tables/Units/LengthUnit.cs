using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Units;

/// <summary>A unit of length, with its name as it is shown.</summary>
internal sealed partial record LengthUnit(string Name, double Mpc)
{
    public const string Examples = "Mpc, Gpc, kpc, pc, Gly, Mly, ly, km, m or cm";

    private const double MetresPerMpc = 3.0856775814913673e22;
    private const double MetresPerLightYear = 9.4607304725808e15;
    private const double MetresPerAu = 1.495978707e11;

    /// <summary>Case does not count, so an M is always mega.</summary>
    private const string Spelt =
        @"(?:(?<prefix>k|kilo|thousand|m|mega|million|g|giga|billion)(?:s of)?[- ]?)?"
        + @"(?:(?<parsec>pc|parsecs?)|(?<lightYear>ly|lyrs?|light[- ]?years?))"
        + "|(?<kilometre>km|kilomet(?:er|re)s?)|(?<centimetre>cm|centimet(?:er|re)s?)|(?<metre>m|met(?:er|re)s?)|(?<au>au)";

    public static LengthUnit Megaparsec { get; } = new("Mpc", 1);

    /// <summary>A text that is one unit, perhaps in brackets and with a factor, as in 10**3 pc. Null for any other.</summary>
    public static LengthUnit? Parse(string text)
    {
        Match match = Whole().Match(text.Trim().Trim('[', ']', '(', ')', '"', '\'', ' '));
        if (!match.Success)
        {
            return null;
        }

        LengthUnit unit = Of(match);
        double factor = match.Groups["exponent"].Success
            ? Math.Pow(10, Numbers.Parse(match.Groups["exponent"].Value) ?? 0)
            : Numbers.Parse(match.Groups["factor"].Value) ?? 1;
        return factor == 1 ? unit : new LengthUnit($"{Numbers.Exact(factor)} {unit.Name}", factor * unit.Mpc);
    }

    /// <summary>The lengths that free text speaks of. Volumes, speeds and rates, such as km/s/Mpc, are none.</summary>
    public static IEnumerable<LengthMention> MentionedIn(string text) =>
        InText().Matches(text.Replace('_', ' ')).Where(match => !match.Groups["other"].Success).Select(MentionOf);

    /// <summary>What a text starts with, if that is made of a length. One that is no length itself has no unit.</summary>
    public static LengthMention? AtStartOf(string text) =>
        InText().Match(text.Replace('_', ' ')) is { Success: true, Index: 0 } match ? MentionOf(match) : null;

    public bool IsSameAs(LengthUnit other) => Math.Abs((Mpc / other.Mpc) - 1) < 1e-9;

    private static LengthMention MentionOf(Match match)
    {
        bool isPlain = !match.Groups["comoving"].Success && !match.Groups["other"].Success;
        return new LengthMention(match.Value.Trim(), isPlain ? Of(match) : null, match.Groups["number"].Success);
    }

    private static LengthUnit Of(Match match)
    {
        (string prefix, double multiple) = match.Groups["prefix"].Value.ToLowerInvariant() switch
        {
            "k" or "kilo" or "thousand" => ("k", 1e3),
            "m" or "mega" or "million" => ("M", 1e6),
            "g" or "giga" or "billion" => ("G", 1e9),
            _ => ("", 1),
        };
        bool Is(string unit) => match.Groups[unit].Success;
        return match switch
        {
            _ when Is("parsec") => new($"{prefix}pc", multiple / 1e6),
            _ when Is("lightYear") => new($"{prefix}ly", multiple * MetresPerLightYear / MetresPerMpc),
            _ when Is("kilometre") => new("km", 1e3 / MetresPerMpc),
            _ when Is("centimetre") => new("cm", 1e-2 / MetresPerMpc),
            _ when Is("au") => new("au", MetresPerAu / MetresPerMpc),
            _ => new("m", 1 / MetresPerMpc),
        };
    }

    [GeneratedRegex(
        @"\A(?:(?:10(?:(?:\^|\*\*)[({]?|(?=[-+]))(?<exponent>[-+]?[0-9]{1,2})[)}]?"
            + @"|(?<factor>[0-9]{1,9}(?:\.[0-9]{1,9})?(?:e[-+]?[0-9]{1,2})?))[ x*.]{0,3})?(?:" + Spelt + @")\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Whole();

    [GeneratedRegex(
        @"(?:(?<other>(?<!(?:d ?l|distance|dist) ?)/ ?|per |cubic )"
            + @"|(?<comoving>(?<![a-z])(?:h[^a-z]{0,8}|c ?))|(?<number>[0-9][)}]? ?)|(?<![a-z]))"
            + "(?:" + Spelt + ")(?![a-z])"
            + @"(?:(?<comoving> ?(?:/|per|over)? ?h(?![a-z]))|(?<other> ?/ ?[a-z]|[\^*{(-]{0,3}[0-9]|[\u00B2\u00B3\u207B]"
            + @"| cm| ?- ?m(?![a-z])|[ \\]{0,2}(?:sun|sol|odot|\u2609|\u2299)))?",
        RegexOptions.IgnoreCase)]
    private static partial Regex InText();
}

/// <summary>A unit of length in free text.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Unit">Null for one such as Mpc/h, which is no unit of luminosity distance.</param>
/// <param name="HasNumber">Whether it follows a number, as in "complete to 1 Gpc".</param>
internal sealed record LengthMention(string Text, LengthUnit? Unit, bool HasNumber);
