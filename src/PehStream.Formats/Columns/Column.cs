using System.Text.Json.Nodes;
using MessagePack;

namespace PehStream.Formats.Columns;

/// <summary>What a writer needs to know of a column.</summary>
/// <param name="Name">Its name in every format.</param>
/// <param name="CellType">A long, a double, a bool or a string. A nullable number may be empty.</param>
internal sealed record ColumnHeading(string Name, Type CellType);

/// <summary>One column of a table, whatever the type of its cells.</summary>
internal abstract class Column<TRow>(ColumnHeading heading, int sinceFormat)
{
    public ColumnHeading Heading => heading;

    /// <summary>The first format of a run that holds this column.</summary>
    public int SinceFormat => sinceFormat;

    public abstract object? CellOf(TRow row);

    public abstract void Write(ref MessagePackWriter writer, in TRow row);

    /// <summary>The row with the next value as its cell.</summary>
    public abstract TRow Read(ref MessagePackReader reader, TRow row);

    /// <summary>The row with its cell from a JSON object.</summary>
    public abstract TRow Read(JsonNode json, TRow row);
}
