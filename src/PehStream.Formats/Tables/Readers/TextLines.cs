using System.Buffers;
using System.Text.RegularExpressions;
using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Cuts a table's text into lines, within the limits on its size, and tells which of them hold data.</summary>
internal static partial class TextLines
{
    private static readonly SearchValues<char> Fillers = SearchValues.Create(" \t,;|\"-=+:\u00A0");

    public static string[] Split(string text, string name)
    {
        TableLimits.CheckSize(text.AsSpan().CountAny("\n,;|\t"), columns: 1, name);
        return text.Split('\n');
    }

    public static void CheckLengths(string[] lines, string name)
    {
        int tooLong = Array.FindIndex(lines, line => line.Length > TableLimits.MaxLineChars);
        if (tooLong >= 0)
        {
            throw new InputException(
                $"{name}, line {tooLong + 1} is longer than the limit of {TableLimits.MaxLineChars} characters. "
                    + "Is this a table?");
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
