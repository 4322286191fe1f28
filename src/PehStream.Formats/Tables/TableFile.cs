using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>A message of a feed that came with an exported table, and where it stood.</summary>
internal readonly record struct MarkText(string Json, string Place);

/// <summary>All the tables of one file.</summary>
/// <param name="Name">The file, for messages.</param>
/// <param name="Format">What its content showed it to be.</param>
/// <param name="Tables">In the file's order.</param>
internal sealed record TableFile(string Name, string Format, IReadOnlyList<InputTable> Tables)
{
    private const int MaxTitlesInMessage = 12;

    public IReadOnlyList<MarkText> Marks { get; init; } = [];

    /// <summary>What had to be assumed to decode it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The one table whose headings pass a test, or null if none does.</summary>
    public InputTable? Only(Func<string[], bool> suits, string remedy)
    {
        InputTable[] suited = [.. Tables.Where(table => suits(table.Headings))];

        // A search's file often has empty tables beside the one that it filled.
        InputTable[] filled = Array.FindAll(suited, table => table.RowCount > 0);
        return filled.Length > 1
            ? throw new InputException($"{Name} has several tables that could be meant: {Titles(filled)}. {remedy}")
            : filled.FirstOrDefault() ?? suited.FirstOrDefault();
    }

    /// <summary>The same, for a reader that has no way to pass on a doubt.</summary>
    public InputTable? OnlySound(Func<string[], bool> suits)
    {
        InputTable? table = Only(suits, "Save the one that you want in a file of its own.");
        return table is { Warnings: [var doubt, ..] } ? throw new InputException(doubt) : table;
    }

    public static string Titles(IEnumerable<InputTable> tables) =>
        string.Join(", ", tables.Take(MaxTitlesInMessage).Select(table => Spelling.Quote(table.Title)));
}
