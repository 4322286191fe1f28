using System.Buffers;
using PehStream.Formats.Feeds;

namespace PehStream.Formats.Export;

/// <summary>JSON Lines, or a sequence of MessagePack maps. Among marks, each row says its <c>type</c> too.</summary>
internal sealed class MapTableWriter(Stream output, TableFormat format, string[] columns, string? rowType) : ITableWriter
{
    private readonly ArrayBufferWriter<byte> _pending = new();

    public void Write(object?[] cells)
    {
        IEnumerable<(string, object?)> fields = columns.Zip(cells);
        Write(rowType is null ? fields : fields.Prepend(("type", rowType)));
    }

    public void Write(FeedMessage mark) => Write(mark.Fields());

    public void Flush()
    {
        output.Write(_pending.WrittenSpan);
        output.Flush();
        _pending.ResetWrittenCount();
    }

    public void Dispose() => _pending.Clear();

    private void Write(IEnumerable<(string Key, object? Value)> fields)
    {
        if (format == TableFormat.Msgpack)
        {
            FieldEncoder.WriteMessagePack(_pending, fields);
        }
        else
        {
            FieldEncoder.WriteJson(_pending, fields);
            _pending.Write("\n"u8);
        }
    }
}
