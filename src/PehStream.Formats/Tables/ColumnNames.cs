using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables;

/// <summary>Finds columns whatever their case, spaces, punctuation and bracketed units.</summary>
internal static partial class ColumnNames
{
    /// <summary>The ways to compare two names, from the strictest to the loosest.</summary>
    private static readonly Func<string, string>[] Spellings = [name => name, Letters, LettersOutsideBrackets];

    /// <summary>The column for the first of the names that the table has. An exact match goes before a loose one.</summary>
    public static int? Find(string[] columns, params string[] names)
    {
        foreach (string name in names)
        {
            foreach (Func<string, string> spell in Spellings)
            {
                string wanted = spell(name);
                int index = Array.FindIndex(columns, column => spell(column) == wanted);
                if (wanted.Length > 0 && index >= 0)
                {
                    return index;
                }
            }
        }

        return null;
    }

    /// <summary>Whether a name holds a word, such as a unit.</summary>
    public static bool Mentions(string column, string word) =>
        WordBreaks().Split(column).Contains(word, StringComparer.OrdinalIgnoreCase);

    /// <summary>The parts of a name that are in brackets, with those brackets. A search for a column passes over them.</summary>
    public static IEnumerable<string> BracketedIn(string name) => Brackets().Matches(name).Select(each => each.Value);

    /// <summary>A name's letters and digits in lower case, without its unit.</summary>
    public static string LettersOutsideBrackets(string name) => Letters(Brackets().Replace(name, ""));

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"\[[^\[\]]*\]|\([^()]*\)")]
    private static partial Regex Brackets();

    [GeneratedRegex("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBreaks();
}
