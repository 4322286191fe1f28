using System.Text;
using Parquet;
using Parquet.Schema;
using PehStream.Formats.Columns;
using PehStream.Formats.Feeds;
using PehStream.Formats.Text;

namespace PehStream.Formats.Export;

/// <summary>
/// Parquet, written a group of rows at a time. The run's description, its live time and any marks go in the metadata at the end.
/// </summary>
internal sealed class ParquetTableWriter : ITableWriter
{
    public const string MarksKey = "marks";

    private const int RowsInGroup = 65_536;

    private readonly Stream _output;
    private readonly DataField[] _fields;
    private readonly RunAttributes _attributes;
    private readonly List<object?[]> _rows = [];

    /// <summary>Null if no marks were asked for.</summary>
    private readonly StringBuilder? _marks;

    private ParquetWriter? _writer;

    public ParquetTableWriter(Stream output, IReadOnlyList<ColumnHeading> columns, bool startsAfterId, bool keepsMarks)
    {
        _output = output;
        _fields = [.. columns.Select(column => new DataField(column.Name, column.CellType))];
        _attributes = new RunAttributes(startsAfterId);
        _marks = keepsMarks ? new StringBuilder() : null;
    }

    public void Write(object?[] cells)
    {
        _rows.Add(cells);
        if (_rows.Count == RowsInGroup)
        {
            Wait(WriteGroupAsync);
        }
    }

    public void Write(FeedMessage mark)
    {
        _attributes.Take(mark);
        _marks?.Append(FieldEncoder.ToJson(mark.Fields())).Append('\n');
    }

    public void Flush()
    {
        // Small groups would be slow to read, and nothing can be read before the footer.
    }

    public void Complete() => Wait(CompleteAsync);

    /// <summary>The footer is written only by <see cref="Complete"/>, so that an export which fails is no whole file.</summary>
    public void Dispose() => _rows.Clear();

    /// <summary>Parquet.Net has no synchronous methods. On the pool, it cannot wait for a caller's blocked context.</summary>
    private static void Wait(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    private async Task CompleteAsync()
    {
        await using ParquetWriter writer = await WriteGroupAsync();
        Dictionary<string, string> metadata = new()
        {
            [RunAttributes.RunKey] = _attributes.RunJson ?? "",
            [RunAttributes.LiveSecondsKey] = Numbers.Exact(_attributes.LiveSeconds),
        };
        if (_marks is not null)
        {
            metadata[MarksKey] = _marks.ToString();
        }

        writer.CustomMetadata = metadata;
    }

    private async Task<ParquetWriter> WriteGroupAsync()
    {
        _writer ??= await ParquetWriter.CreateAsync(new ParquetSchema(_fields), _output);
        if (_rows.Count > 0)
        {
            using ParquetRowGroupWriter group = _writer.CreateRowGroup();
            for (int column = 0; column < _fields.Length; column++)
            {
                await WriteColumnAsync(group, column);
            }

            _rows.Clear();
        }

        return _writer;
    }

    private Task WriteColumnAsync(ParquetRowGroupWriter group, int column) => Type.GetTypeCode(_fields[column].ClrType) switch
    {
        TypeCode.Int64 => WriteValuesAsync<long>(group, column),
        TypeCode.Double => WriteValuesAsync<double>(group, column),
        TypeCode.Boolean => WriteValuesAsync<bool>(group, column),
        _ => group.WriteAsync(_fields[column], CellsOf<string?>(column)),
    };

    private Task WriteValuesAsync<T>(ParquetRowGroupWriter group, int column)
        where T : struct => _fields[column].IsNullable
        ? group.WriteAsync<T>(_fields[column], new ReadOnlyMemory<T?>(CellsOf<T?>(column)))
        : group.WriteAsync<T>(_fields[column], new ReadOnlyMemory<T>(CellsOf<T>(column)));

    private T[] CellsOf<T>(int column) => [.. _rows.Select(row => (T)row[column]!)];
}
