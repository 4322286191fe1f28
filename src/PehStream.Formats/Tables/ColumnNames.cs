using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables;

/// <summary>Finds columns whatever their case, spaces, punctuation and bracketed units.</summary>
internal static partial class ColumnNames
{
    /// <summary>The ways to compare two names, from the strictest to the loosest.</summary>
    private static readonly Func<string, string>[] Spellings =
        [name => name, name => name.ToLowerInvariant(), Letters, LettersOutsideBrackets];

    /// <summary>
    /// The column for the first of the names that the table has. An exact match goes before a loose one, and a loose one is never
    /// the error bar of what was asked for.
    /// </summary>
    public static int? Find(string[] columns, params string[] names)
    {
        // "(-)" is a lower error bar beside a "(+)", and otherwise says that there is no unit.
        bool IsBar(string name) =>
            IsErrorBar(name) || (name.Contains('-', StringComparison.Ordinal) && columns.Contains(name.Replace('-', '+')));

        foreach (string name in names)
        {
            foreach (Func<string, string> spell in Spellings)
            {
                string wanted = spell(name);
                int index = Array.FindIndex(columns, column => spell(column) == wanted && IsBar(column) == IsBar(name));
                if (wanted.Length > 0 && index >= 0)
                {
                    return index;
                }
            }
        }

        return null;
    }

    /// <summary>As in Distance+, e_Dist, flux (error) and distance_upper.</summary>
    public static bool IsErrorBar(string name) => ErrorBar().IsMatch(name);

    /// <summary>Whether a name holds a word, such as a unit.</summary>
    public static bool Mentions(string column, string word) =>
        WordBreaks().Split(column).Contains(word, StringComparer.OrdinalIgnoreCase);

    /// <summary>The parts of a name that are in brackets, with those brackets. A search for a column passes over them.</summary>
    public static IEnumerable<string> BracketedIn(string name) => Brackets().Matches(name).Select(each => each.Value);

    public static string OutsideBrackets(string name) => name.AsSpan().ContainsAny('[', '(')
        ? Brackets().Replace(name, " ")
        : name;

    /// <summary>A name's letters and digits in lower case, without its unit.</summary>
    public static string LettersOutsideBrackets(string name) => Letters(OutsideBrackets(name));

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"\[[^\[\]]*\]|\([^()]*\)")]
    private static partial Regex Brackets();

    [GeneratedRegex(
        @"\A([-+\u2212]|e_)|\u00B1|\+/-|(?<![0-9])([-+\u2212] ?(\z|[\[(])|\+ ?[\])])|[\[(][-+\u2212] ?[a-z]"
            + @"|[\[(](lo|hi|low|high)[\])]"
            + "|(?<![a-z])(errs?|errors?|unc|uncertainty|std|stdev|lower|upper|plus|minus)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex ErrorBar();

    [GeneratedRegex("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBreaks();
}
