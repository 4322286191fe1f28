using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables;

/// <summary>Part of a comment or of the metadata, and the whole line that it is from.</summary>
/// <param name="Text">Up to the next comma, semicolon or full stop.</param>
/// <param name="Line">The whole remark.</param>
/// <param name="NamesColumn">Whether it has the name of the column that was asked about.</param>
internal readonly record struct Clause(string Text, string Line, bool NamesColumn);

/// <summary>Finds what a table's comments and metadata may say of one of its columns.</summary>
internal static partial class ColumnRemarks
{
    /// <summary>A name of more words is not looked for.</summary>
    private const int MaxWordsInName = 4;

    /// <summary>A longer remark is data.</summary>
    private const int MaxRemarkChars = 2000;

    /// <summary>The clauses that pass a test, without those that name only other columns.</summary>
    public static IEnumerable<Clause> Of(InputTable table, int column, Func<string, bool> isOfInterest)
    {
        string own = ColumnNames.LettersOutsideBrackets(table.Columns[column].Name);

        // A column that is named like a unit, such as gps or z, is not meant by every use of that word.
        HashSet<string> others = [.. table.Headings.Select(ColumnNames.LettersOutsideBrackets).Where(name => name.Length > 1)];
        others.ExceptWith([own, "unit", "units"]);
        foreach (string line in table.Remarks.Where(line => IsProse(line) && isOfInterest(line)))
        {
            foreach (string text in ClauseEnd().Split(line).Where(isOfInterest))
            {
                List<string> phrases = PhrasesIn(text);
                bool namesOther = phrases.Exists(others.Contains);
                bool namesLonger = phrases.Exists(each => others.Contains(each) && each.Contains(own, StringComparison.Ordinal));
                bool namesOwn = phrases.Contains(own) && !namesLonger;
                if (namesOwn || !namesOther)
                {
                    yield return new Clause(text.Trim(), line, namesOwn);
                }
            }
        }
    }

    /// <summary>What follows the name of a column in a text, if the name or its plural stands there as a word.</summary>
    public static IEnumerable<string> After(string columnName, string text)
    {
        string name = ColumnNames.OutsideBrackets(columnName).Trim();
        int start = name.Length == 0 ? -1 : text.IndexOf(name, StringComparison.OrdinalIgnoreCase);
        bool startsWord = start >= 0 && !char.IsLetter(text.ElementAtOrDefault(start - 1));
        return startsWord && EndOfWord().Match(text, start + name.Length) is { Success: true } end ? [end.Result("$'")] : [];
    }

    /// <summary>A run's description speaks of its settings, and not of columns.</summary>
    private static bool IsProse(string remark) =>
        remark.Length <= MaxRemarkChars && !remark.Contains("\"format_version\"", StringComparison.Ordinal);

    /// <summary>Every run of a few words, spelt as the names of columns are compared.</summary>
    private static List<string> PhrasesIn(string text)
    {
        string[] words = [.. Word().Matches(text.ToLowerInvariant()).Select(word => word.Value)];
        List<string> phrases = [];
        for (int first = 0; first < words.Length; first++)
        {
            for (int count = 1; count <= Math.Min(MaxWordsInName, words.Length - first); count++)
            {
                phrases.Add(string.Concat(words.AsSpan(first, count)!));
            }
        }

        return phrases;
    }

    [GeneratedRegex(@"[,;](?![^()\[\]]{0,40}[)\]])|\. | and ")]
    private static partial Regex ClauseEnd();

    [GeneratedRegex(@"\G(e?s)?(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex EndOfWord();

    [GeneratedRegex(@"[\p{L}0-9]+")]
    private static partial Regex Word();
}
