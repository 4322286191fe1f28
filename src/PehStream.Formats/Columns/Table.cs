using System.Text.Json.Nodes;
using MessagePack;

namespace PehStream.Formats.Columns;

/// <summary>The columns of one kind of row, by which it is written and read in any format.</summary>
internal sealed class Table<TRow>(params Column<TRow>[] columns)
{
    public IReadOnlyList<ColumnHeading> Headings => Array.ConvertAll(columns, column => column.Heading);

    /// <summary>This table with one more column.</summary>
    /// <param name="name">Its name in every format.</param>
    /// <param name="get">Gives a row's cell.</param>
    /// <param name="set">Gives a row with another cell.</param>
    /// <param name="sinceFormat">The first format of a run that holds it. After format 1, its cells must be nullable.</param>
    public Table<TRow> With<TCell>(string name, Func<TRow, TCell> get, Func<TRow, TCell, TRow> set, int sinceFormat = 1) =>
        new([.. columns, new TypedColumn<TRow, TCell>(name, get, set, sinceFormat)]);

    /// <summary>This table with one more column of text, whose cells may be empty.</summary>
    public Table<TRow> WithOptionalText(string name, Func<TRow, string?> get, Func<TRow, string?, TRow> set) =>
        new([.. columns, new TypedColumn<TRow, string?>(name, get, set, sinceFormat: 1, isOptionalText: true)]);

    /// <summary>The columns that a run of some format holds.</summary>
    public Table<TRow> InFormat(int formatVersion) => new(Array.FindAll(columns, column => column.SinceFormat <= formatVersion));

    public object?[] CellsOf(TRow row) => Array.ConvertAll(columns, column => column.CellOf(row));

    public IEnumerable<(string Key, object? Value)> FieldsOf(TRow row) =>
        columns.Select(column => (column.Heading.Name, column.CellOf(row)));

    /// <summary>Writes a row as a MessagePack array.</summary>
    public void Write(ref MessagePackWriter writer, in TRow row)
    {
        writer.WriteArrayHeader(columns.Length);
        foreach (Column<TRow> column in columns)
        {
            column.Write(ref writer, row);
        }
    }

    public TRow Read(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(columns.Length);
        TRow row = Activator.CreateInstance<TRow>();
        foreach (Column<TRow> column in columns)
        {
            row = column.Read(ref reader, row);
        }

        return row;
    }

    /// <summary>Reads a row from a JSON object, which may have other keys too.</summary>
    public TRow Read(JsonNode json)
    {
        TRow row = Activator.CreateInstance<TRow>();
        foreach (Column<TRow> column in columns)
        {
            row = column.Read(json, row);
        }

        return row;
    }
}
