using System.Text.Json.Nodes;
using MessagePack;
using MessagePack.Formatters;
using PehStream.Formats.Configuration;

namespace PehStream.Formats.Columns;

/// <summary>A column that knows the type of its cells, so that the log is written without boxing them.</summary>
internal sealed class TypedColumn<TRow, TCell>(
    string name, Func<TRow, TCell> get, Func<TRow, TCell, TRow> set, int sinceFormat, bool isOptionalText = false)
    : Column<TRow>(new ColumnHeading(name, typeof(TCell)), sinceFormat)
{
    private readonly IMessagePackFormatter<TCell> _formatter = CellFormatters.For<TCell>();
    private readonly bool _mayBeEmpty = isOptionalText || Nullable.GetUnderlyingType(typeof(TCell)) is not null;

    public override object? CellOf(TRow row) => get(row);

    public override void Write(ref MessagePackWriter writer, in TRow row) =>
        _formatter.Serialize(ref writer, get(row), CellFormatters.Options);

    public override TRow Read(ref MessagePackReader reader, TRow row)
    {
        if (reader.IsNil && !_mayBeEmpty)
        {
            throw new MessagePackSerializationException($"A row has no {name}.");
        }

        return set(row, _formatter.Deserialize(ref reader, CellFormatters.Options));
    }

    public override TRow Read(JsonNode json, TRow row)
    {
        if (json[name] is null && _mayBeEmpty)
        {
            return row;
        }

        return set(row, json.Field(name).GetValue<TCell>());
    }
}
