using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>A row's cells, trimmed, and the line on which it starts.</summary>
internal readonly record struct TextRow(int Line, string[] Cells)
{
    public InputException WrongWidth(int width, string name) => new(
        $"{name}, line {Line} has {Cells.Length} cells, but the header has {width}. "
            + "Quote cells that hold the separator, fill in blanks, or start the line with # to leave it out.");
}
