namespace PehStream.Formats.Text;

/// <summary>Helps a message point from what was typed to what was meant.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>The choice with the fewest edits from a word.</summary>
    public static string Nearest(string word, IEnumerable<string> choices)
    {
        string typed = word[..Math.Min(word.Length, LongestQuote)].ToLowerInvariant();

        // A key typed without its section should find that key, not a short one that happens to look like it.
        return choices.MinBy(choice =>
            choice.EndsWith("." + typed, StringComparison.Ordinal) ? 0 : Edits(typed, choice.ToLowerInvariant())) ?? "";
    }

    /// <summary>A user's text in quotes, cut to one short line without control characters.</summary>
    public static string Quote(string text)
    {
        string line = string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuote ? $"'{line}...'" : $"'{line}'";
    }

    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j], Math.Min(diagonal + (letter == to[j - 1] ? 0 : 1), 1 + Math.Min(row[j], row[j - 1])));
            }
        }

        return row[^1];
    }
}
