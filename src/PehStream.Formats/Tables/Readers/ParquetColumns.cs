using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Decodes one field of a Parquet file, through all its groups of rows.</summary>
internal sealed class ParquetColumns(ParquetRowGroupReader[] groups, int rows, string name)
{
    private long _textChars;

    private delegate ValueTask GroupReader<T>(ParquetRowGroupReader group, Memory<T> cells);

    /// <summary>Null for a type that is neither a number, a text, a flag, a date nor a time of day.</summary>
    public async Task<InputColumn?> ReadAsync(DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.Int64 when field is TimeDataField time => await TextsAsync<long>(field, count => TextOf(count, time)),
        TypeCode.Int32 when field is TimeDataField time => await TextsAsync<int>(field, count => TextOf(count, time)),
        TypeCode.Double => await NumbersAsync<double>(field),
        TypeCode.Single => await NumbersAsync<float>(field) with { IsSingle = true },
        TypeCode.Decimal => await NumbersAsync<decimal>(field),
        TypeCode.Int64 => await NumbersAsync<long>(field),
        TypeCode.Int32 => await NumbersAsync<int>(field),
        TypeCode.Int16 => await NumbersAsync<short>(field),
        TypeCode.SByte => await NumbersAsync<sbyte>(field),
        TypeCode.UInt64 => await NumbersAsync<ulong>(field),
        TypeCode.UInt32 => await NumbersAsync<uint>(field),
        TypeCode.UInt16 => await NumbersAsync<ushort>(field),
        TypeCode.Byte => await NumbersAsync<byte>(field),
        TypeCode.Boolean => await TextsAsync<bool>(field, flag => flag ? "true" : "false"),
        TypeCode.DateTime => await TextsAsync<DateTime>(field, date => TextOf(date, field)),
        _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => await StringsAsync(field),
        _ => null,
    };

    /// <summary>Only the texts that are there are stored, so they are spread out over their rows from the end.</summary>
    private static async ValueTask ReadTextsAsync(
        ParquetRowGroupReader group, DataField field, Memory<ReadOnlyMemory<char>> cells)
    {
        if (!field.IsNullable)
        {
            await group.ReadRawAsync(field, cells, definitionLevels: null, repetitionLevels: null);
            return;
        }

        int[] isThere = new int[cells.Length];
        await group.ReadRawAsync(field, cells, isThere, repetitionLevels: null);
        int stored = isThere.Sum();
        for (int row = cells.Length - 1; row >= 0; row--)
        {
            stored -= isThere[row];
            cells.Span[row] = isThere[row] > 0 ? cells.Span[stored] : default;
        }
    }

    private static string TextOf(DateTime utc, DataField field) => utc.ToString(
        field is DateTimeDataField { DateTimeFormat: DateTimeFormat.Date } ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF",
        CultureInfo.InvariantCulture);

    /// <summary>A time of day is stored as a count since midnight.</summary>
    private static string TextOf(long count, TimeDataField field)
    {
        long ticks = field.Precision switch
        {
            TimeUnitPrecision.Millis => count * TimeSpan.TicksPerMillisecond,
            TimeUnitPrecision.Micros => count * TimeSpan.TicksPerMicrosecond,
            _ => count / TimeSpan.NanosecondsPerTick,
        };
        return TimeSpan.FromTicks(ticks).ToString("c", CultureInfo.InvariantCulture);
    }

    private async Task<InputColumn.OfNumbers> NumbersAsync<T>(DataField field)
        where T : struct, INumber<T>
    {
        static double ValueOf(T? cell) => cell is { } value ? double.CreateTruncating(value) : double.NaN;
        return new InputColumn.OfNumbers(field.Name, Array.ConvertAll(await ValuesAsync<T>(field), ValueOf));
    }

    private async Task<InputColumn.OfTexts> TextsAsync<T>(DataField field, Func<T, string> toText)
        where T : struct =>
        new(field.Name, Array.ConvertAll(await ValuesAsync<T>(field), cell => cell is { } value ? toText(value) : ""));

    private async Task<InputColumn.OfTexts> StringsAsync(DataField field)
    {
        ReadOnlyMemory<char>[] cells =
            await CellsAsync<ReadOnlyMemory<char>>((group, part) => ReadTextsAsync(group, field, part));

        // Many rows can share one long text of a dictionary.
        _textChars += cells.Sum(cell => (long)cell.Length);
        return _textChars <= TableLimits.MaxBytes
            ? new InputColumn.OfTexts(field.Name, Array.ConvertAll(cells, cell => cell.Span.Trim().ToString()))
            : throw TableLimits.TooLargeUnpacked(name);
    }

    private async Task<T?[]> ValuesAsync<T>(DataField field)
        where T : struct => field.IsNullable
        ? await CellsAsync<T?>((group, part) => group.ReadAsync(field, part))
        : Array.ConvertAll(await CellsAsync<T>((group, part) => group.ReadAsync(field, part)), value => (T?)value);

    private async Task<T[]> CellsAsync<T>(GroupReader<T> read)
    {
        var cells = new T[rows];
        int first = 0;
        foreach (ParquetRowGroupReader group in groups.Where(group => group.RowCount > 0))
        {
            await read(group, cells.AsMemory(first, (int)group.RowCount));
            first += (int)group.RowCount;
        }

        return cells;
    }
}
