namespace PehStream.Formats.Text;

/// <summary>Helps a message point from what was typed to what was meant.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>The start of a long name is a better guess than three slips of the finger, but not than two.</summary>
    private const double EditsForAStart = 2.5;

    /// <summary>The choice with the fewest edits from a word.</summary>
    public static string Nearest(string word, IEnumerable<string> choices)
    {
        string typed = word[..Math.Min(word.Length, LongestQuote)].ToLowerInvariant();

        // A key typed without its section should find that key, not a short one that happens to look like it.
        double Distance(string choice) =>
            choice.EndsWith("." + typed, StringComparison.Ordinal) ? 0 : Difference(typed, choice.ToLowerInvariant());

        return choices.MinBy(Distance) ?? "";
    }

    /// <summary>A user's text in quotes, cut to one short line without control characters.</summary>
    public static string Quote(string text)
    {
        string line = WithoutControls(text[..Math.Min(text.Length, LongestQuote)]);
        return text.Length > LongestQuote ? $"'{line}...'" : $"'{line}'";
    }

    /// <summary>A user's text could hold a terminal's escape sequences.</summary>
    public static string WithoutControls(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>The edits from a word to a choice, which are few if it starts the choice as mass2 does mass_2_source.</summary>
    private static double Difference(string typed, string choice)
    {
        static string Bare(string name) => name.Replace("_", "", StringComparison.Ordinal);

        int edits = Edits(typed, choice);
        return Bare(choice).StartsWith(Bare(typed), StringComparison.Ordinal) ? Math.Min(edits, EditsForAStart) : edits;
    }

    /// <summary>The Levenshtein distance, keeping one row of its table at a time.</summary>
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int bySubstitution = diagonal + (letter == to[j - 1] ? 0 : 1);
                int byDeletion = row[j] + 1;
                int byInsertion = row[j - 1] + 1;
                diagonal = row[j];
                row[j] = Math.Min(bySubstitution, Math.Min(byDeletion, byInsertion));
            }
        }

        return row[^1];
    }
}
