using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>A row's cells, trimmed, one for each column.</summary>
internal readonly record struct TextRow(int Line, string[] Cells);

/// <summary>A table as text, whatever separates its columns and whatever stands above its header.</summary>
/// <param name="Name">The file, for messages.</param>
/// <param name="Columns">The header.</param>
/// <param name="Rows">The data, without blank lines, rules and comments.</param>
/// <param name="Separator">What is between the cells; a space for aligned columns.</param>
/// <param name="CommentedOut">How many lines below the header are comments.</param>
internal sealed record TextTable(string Name, string[] Columns, List<TextRow> Rows, char Separator, int CommentedOut)
{
    public const int MaxMegabytes = 256;

    private const int MaxLinesToGuessFrom = 50;

    /// <summary>Finds the header by a test of its cells, and reads the rows. Null if there is no header.</summary>
    public static TextTable? Parse(string text, string name, Func<string[], bool> isHeader)
    {
        string[] lines = TextLines.Split(text, name);
        if (!JsonLinesTable.Matches(lines))
        {
            return DelimitedTable.Parse(lines, name, isHeader);
        }

        TextTable table = JsonLinesTable.Parse(lines, name);
        return isHeader(table.Columns) ? table : null;
    }

    /// <summary>The cells of the line that most looks like a header, for a message about a column that is missing.</summary>
    public static string[] GuessColumns(string text)
    {
        static string[] CellsOf(string line) => CellSplitter.AsHeader(line, cells => cells.Length > 1)?.Columns ?? [];
        static bool StartsWithLetter(string cell) => cell.Length > 0 && char.IsLetter(cell[0]);

        string head = text[..Math.Min(text.Length, TextLines.MaxLineChars)];
        IEnumerable<string[]> candidates = head.Split('\n').Take(MaxLinesToGuessFrom).Select(CellsOf);
        return candidates.MaxBy(cells => cells.Count(StartsWithLetter)) ?? [];
    }

    public InputException Error(TextRow row, int column, string problem)
    {
        string cell = Spelling.Quote(row.Cells[column]);
        return new InputException($"{Name}, line {row.Line}: {cell} in column {Spelling.Quote(Columns[column])} {problem}");
    }
}
