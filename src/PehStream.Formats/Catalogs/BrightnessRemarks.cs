using System.Text.RegularExpressions;
using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>What a column's description, and the remarks that name it, say of the scale of its brightnesses.</summary>
internal static partial class BrightnessRemarks
{
    public static bool DefineMagnitudes(InputTable table, int index, double?[] values)
    {
        string[] definitions = [.. DefinitionsOf(table, index)];
        if (definitions.Any(MagnitudeFirst().IsMatch))
        {
            return true;
        }

        // Later in a sentence the word may be a passing mention, so the name and the values must agree with it.
        return definitions.Any(text => !SignOfFlux().IsMatch(text) && Defines(text, MagnitudeWord()))
            && !SignOfFlux().IsMatch(table.Columns[index].Name)
            && AreUsualMagnitudes(values);
    }

    /// <summary>The words that say it holds logarithms, or null if none do.</summary>
    public static string? DefinitionOfLogarithms(InputTable table, int index) =>
        TextsOn(table, index).FirstOrDefault(text => Defines(text, LogarithmPhrase()))
        ?? DefinitionsOf(table, index).FirstOrDefault(LogFirst().IsMatch)?.Trim(':', '=', ' ');

    /// <summary>Every clause that names it, and its description.</summary>
    private static IEnumerable<string> TextsOn(InputTable table, int index) =>
        ClausesOn(table, index).Append(table.Columns[index].Description);

    /// <summary>What follows its name in each clause, and its description.</summary>
    private static IEnumerable<string> DefinitionsOf(InputTable table, int index)
    {
        InputColumn column = table.Columns[index];
        return ClausesOn(table, index).SelectMany(text => ColumnRemarks.After(column.Name, text)).Append(column.Description);
    }

    private static IEnumerable<string> ClausesOn(InputTable table, int index) =>
        ColumnRemarks.Of(table, index, text => ColumnRemarks.After(table.Columns[index].Name, text).Any())
            .Select(clause => clause.Text);

    /// <summary>Whether these words say what the values are, and not where they came from or how they were cut.</summary>
    private static bool Defines(string text, Regex words) =>
        words.Match(text) is { Success: true } match && !Digression().IsMatch(text.AsSpan(0, match.Index));

    /// <summary>Whether most lie between 10 and 30, as the magnitudes in a survey of transients do.</summary>
    private static bool AreUsualMagnitudes(double?[] values) =>
        values.Count(value => value is > 10 and < 30) > 0.8 * values.Count(value => value > 0);

    /// <summary>As in "is in magnitudes" and "Peak r-band magnitude", and not as in "spans two orders of magnitude".</summary>
    [GeneratedRegex(
        @"\A(\W|(is|are|in|an?|the|units?|given|peak|apparent|observed|discovery|ab|vega|band|[ugrizyvbjhk])(?![a-z])|_)*"
            + @"(ab)?mag(nitude)?s?(?![a-z]| of)|ucd=phot\.mag",
        RegexOptions.IgnoreCase)]
    private static partial Regex MagnitudeFirst();

    [GeneratedRegex("(?<![a-z])(ab)?mag(nitude)?s?(?![a-z]| of)", RegexOptions.IgnoreCase)]
    private static partial Regex MagnitudeWord();

    /// <summary>A flux, its unit, or the number of a zero point, a limit or a formula.</summary>
    [GeneratedRegex("flu[xe]|jy|jansky|maggies|erg|count|photon|adu|zero|[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex SignOfFlux();

    /// <summary>Not a logbook, and not the log N and log S of a plot.</summary>
    [GeneratedRegex(
        @"(?<![a-z])((log_?(10|2)|(log|ln|lg) ?\()(?! ?\(?[NS](?![a-z]))|logarithm(s|ic)?(?![a-z])|log scale|in dex(?![a-z])"
            + @"|(natural|decimal|common|base.(10|e)) log|log of (the )?(peak|flu[xe]|bright|ampl))",
        RegexOptions.IgnoreCase)]
    private static partial Regex LogarithmPhrase();

    [GeneratedRegex(@"\A(\W|(is|are|in|the) )*log(?![a-z]| ?\(?[NS](?![a-z]))", RegexOptions.IgnoreCase)]
    private static partial Regex LogFirst();

    [GeneratedRegex(
        "(?<![a-z])(from|not|by|for|with|than|orders?|limit|cut|drawn|uniform(ly)?|converted|binned|plot(ted)?|errors?"
            + "|mag(nitude)?s?)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Digression();
}
