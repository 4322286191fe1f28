using System.Buffers;
using System.Text.RegularExpressions;
using PehStream.Core;

namespace PehStream.Formats.Tables;

/// <summary>Cuts a table's text into lines, within the limits on its size, and tells which of them hold data.</summary>
internal static partial class TextLines
{
    public const int MaxLineChars = 100_000;

    /// <summary>Ten simulated years are 12 million cells.</summary>
    private const long MaxCells = 30_000_000;

    private static readonly SearchValues<char> Fillers = SearchValues.Create(" \t,;|\"-=+:\u00A0");

    public static string[] Split(string text, string name)
    {
        CheckCellCount(text.AsSpan().CountAny("\n,;|\t"), name);
        string[] lines = text.Split('\n');
        int tooLong = Array.FindIndex(lines, line => line.Length > MaxLineChars);
        if (tooLong >= 0)
        {
            throw new InputException(
                $"{name}, line {tooLong + 1} is longer than the limit of {MaxLineChars} characters. Is this a table?");
        }

        return lines;
    }

    public static void CheckCellCount(long cells, string name)
    {
        if (cells > MaxCells)
        {
            throw new InputException($"{name} has more than the limit of {MaxCells:N0} cells. Cut it down.");
        }
    }

    public static bool IsData(string line) => !IsComment(line) && !IsFiller(line);

    public static bool IsComment(string line)
    {
        ReadOnlySpan<char> text = line.AsSpan().TrimStart(" \t\"");
        bool hasCommentSign = text.StartsWith('#') || text.StartsWith('%') || text.StartsWith("//");
        return hasCommentSign && !SpreadsheetError().IsMatch(text);
    }

    /// <summary>Blank, only separators, or a rule drawn under a header.</summary>
    public static bool IsFiller(string line) => !line.AsSpan().ContainsAnyExcept(Fillers);

    /// <summary>What a spreadsheet puts in a cell whose formula failed. A row that starts with one is still a row.</summary>
    [GeneratedRegex(@"\A#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)")]
    private static partial Regex SpreadsheetError();
}
